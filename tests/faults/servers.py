"""Private servers on loopback, for tests to stop and start."""

import os
import shutil
import signal
import socketserver
import subprocess
import tempfile
from contextlib import suppress
from email import message_from_bytes
from pathlib import Path
from threading import Thread

import psycopg
import redis

from tests.installation import eventually, free_port, kill
from tests.services import program


class Postgres:
    def __init__(self):
        debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), reverse=True)
        self._programs = (
            Path(program("initdb", *debian, why="the fault tests start a private PostgreSQL")).resolve().parent
        )
        # Not under pytest's folder, which the postgres user cannot enter.
        self._folder, self._port = tempfile.mkdtemp(prefix="orobie-postgres-"), free_port()
        self._as_owner = {"cwd": self._folder}
        if os.geteuid() == 0:
            shutil.chown(self._folder, "postgres")
            self._as_owner["user"] = "postgres"
        options = ["--username=orobie", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run([self._programs / "initdb", *options, "data"], check=True, capture_output=True, **self._as_owner)
        self.start()

    def url(self, database):
        return f"postgres://orobie@127.0.0.1:{self._port}/{database}"

    def execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def start(self):
        # What a crashed server wrote survives without fsync, as long as the machine stays up.
        options = ["-D", "data", "-h", "127.0.0.1", "-p", str(self._port), "-k", "", "--fsync=off", "--timezone=UTC"]
        self._process = subprocess.Popen([self._programs / "postgres", *options], **self._as_owner)
        eventually(self._answers)

    def crash(self):
        """With no checkpoint, so that it has to recover from its log."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def close(self):
        self.crash()
        shutil.rmtree(self._folder)

    def _answers(self):
        assert self._process.poll() is None
        with suppress(psycopg.OperationalError):
            self.execute("SELECT 1")
            return True


class Redis:
    """It saves nothing, so a restart loses every queued job."""

    def __init__(self):
        self._program, self._port = program("redis-server", why="the fault tests start a private one"), free_port()
        self.url = f"redis://127.0.0.1:{self._port}/0"
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self):
        options = ["--port", str(self._port), "--bind", "127.0.0.1", "--save", "", "--loglevel", "warning"]
        self._process = subprocess.Popen([self._program, *options], start_new_session=True)
        eventually(self._answers)

    def freeze(self):
        """It still takes connections, and answers none."""
        self._process.send_signal(signal.SIGSTOP)

    def close(self):
        kill(self._process)
        self.client.close()

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()


class MailServer(socketserver.ThreadingTCPServer):
    """`fault` is None, "hangs up" before its greeting, or "refuses" each message after reading it."""

    daemon_threads = True

    def __init__(self, fault):
        super().__init__(("127.0.0.1", 0), _MailSession)
        self.fault, self.calls, self.taken = fault, 0, []
        self.url = f"smtp://127.0.0.1:{self.server_address[1]}"
        Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def close(self):
        self.shutdown()
        self.server_close()


class _MailSession(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.calls += 1
        if self.server.fault == "hangs up":
            return
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            self.wfile.write(self._take_message() if line.upper() == b"DATA\r\n" else b"250 ok\r\n")

    def _take_message(self):
        self.wfile.write(b"354 go on\r\n")
        message = message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n")))
        if self.server.fault == "refuses":
            return b"451 try again later\r\n"
        self.server.taken.append(message)
        return b"250 taken\r\n"
