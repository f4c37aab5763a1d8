"""Measuring one step in a process of its own, so that its memory is its own and start-up stays apart."""

import multiprocessing
import os
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from portal.cli import collect_garbage_less_often


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    limit: float | None = None
    detail: str = ""

    @property
    def is_missed(self):
        return self.limit is not None and self.value > self.limit


@dataclass(frozen=True)
class Measured:
    result: Any
    seconds: float
    peak_mb: float


def measured(installation, step, *arguments):
    """Run a module's function on the installation, once Django and that module are loaded."""
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, initializer=_start_up, initargs=(installation.env,)) as process:
        return process.submit(_run, step, arguments).result()


def _start_up(environment):
    import django

    os.environ.clear()
    os.environ.update(environment, DJANGO_SETTINGS_MODULE="portal.settings")
    collect_garbage_less_often()
    django.setup()


def _run(step, arguments):
    began = time.perf_counter()
    result = step(*arguments)
    return Measured(result, time.perf_counter() - began, _peak_mb())


def _peak_mb():
    # On Linux, `getrusage` would count the parent's memory at the fork.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
