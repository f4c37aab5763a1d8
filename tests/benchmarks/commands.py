"""How long a command takes from its start to its end, when it has next to nothing to do."""

import subprocess
import sys
import time
from datetime import date

from curves.rules.clock import Period
from tests.benchmarks.measuring import Figure
from tests.installation import OROBIE

RUNS = 5
ABOUT_A_SECOND = 1.5
BARE_DJANGO = """
import django
from django.conf import settings
from django.core.management import execute_from_command_line

settings.configure(INSTALLED_APPS=["django.contrib." + app for app in ("admin", "auth", "contenttypes", "sessions")])
django.setup()
"""


def figures(bench):
    [one_day] = (bench.book(1, Period.day_of(date(2025, 1, 1))) / "readings").iterdir()
    commands = {"--help": [], "export scores": [], "inspect": [one_day], "settle": []}
    with bench.installation() as installation:
        bare_s = _best_s(installation, sys.executable, "-c", BARE_DJANGO)
        for command, files in commands.items():
            seconds = _best_s(installation, OROBIE, *command.split(), *files)
            detail = f"{seconds / bare_s:.1f} × a bare Django start of {bare_s:.2f} s"
            yield Figure(f"orobie {command}", seconds, "s", ABOUT_A_SECOND, detail)


def _best_s(installation, *command):
    def once():
        began = time.perf_counter()
        subprocess.run(command, env=installation.env, check=True, capture_output=True)
        return time.perf_counter() - began

    return min(once() for _ in range(RUNS))
