"""A private installation, driven through the `orobie` command in real processes."""

import atexit
import csv
import io
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack, closing, suppress
from functools import cache
from pathlib import Path
from tempfile import mkdtemp
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import urlopen

import psycopg

from tests.services import program

OROBIE = str(Path(sys.executable).with_name("orobie"))


def free_port():
    with closing(socket.create_server(("127.0.0.1", 0))) as listener:
        return listener.getsockname()[1]


def eventually(condition, patience_s=120):
    """Wait for a true result. The limit only stops a hung test."""
    end = time.monotonic() + patience_s
    while not (result := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.2)
    return result


def answers(url):
    with suppress(URLError, OSError), urlopen(url, timeout=5) as response:
        return response.status == 200


class Installation(ExitStack):
    def __init__(self, home, *, is_new=False, command=OROBIE):
        """Unless it is new, it starts as a copy of an empty one that was served once, which saves several seconds."""
        super().__init__()
        self.home, self.command = home, command
        if not is_new:
            shutil.copytree(_served_home(), home, dirs_exist_ok=True, ignore=shutil.ignore_patterns("secret-key"))
        inherited = ("DJANGO_", "OROBIE_", "DATABASE_URL", "REDIS_URL")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(inherited)}
        self.env["OROBIE_HOME"] = str(home)

    def use_postgres(self, server_url):
        name = f"orobie_test_{uuid.uuid4().hex}"
        admin = self.enter_context(psycopg.connect(server_url, autocommit=True))
        admin.execute(f"CREATE DATABASE {name}")
        self.callback(admin.execute, f"DROP DATABASE {name} WITH (FORCE)")
        parts = urlsplit(server_url)
        self.env["DATABASE_URL"] = f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"

    def use_redis(self):
        port, server = free_port(), program("redis-server", why="the worker tests start a private one")
        self.env["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
        return self._spawn(server, "--port", port, "--bind", "127.0.0.1", "--save", "", "--logfile", os.devnull)

    def attempt(self, *arguments):
        return subprocess.run([self.command, *map(str, arguments)], env=self.env, capture_output=True, text=True)

    def run(self, *arguments):
        done = self.attempt(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def export(self, what):
        return list(csv.DictReader(io.StringIO(self.run("export", what))))

    def start(self, *arguments):
        return self._spawn(self.command, *arguments)

    def serve(self, command="serve", *arguments):
        url = f"http://127.0.0.1:{free_port()}"
        server = self.start(command, "--port", urlsplit(url).port, *arguments)
        eventually(lambda: server.poll() is not None or answers(f"{url}/health"))
        assert server.poll() is None
        return url

    def _spawn(self, *command):
        process = subprocess.Popen(list(map(str, command)), env=self.env, start_new_session=True)
        self.callback(kill, process)
        return process


@cache
def _served_home():
    home = Path(mkdtemp(prefix="orobie-served-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    with Installation(home, is_new=True) as installation:
        installation.run("export", "scores")
        installation.run(
            "shell", "--command", "from portal.hosting.assets import collect_if_changed; collect_if_changed()"
        )
    return home


def kill(process):
    """The process and its children, with no chance to tidy up."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
