"""Sharing a command's work among processes. A spawned one imports this before Django is set up."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from threading import Thread
from typing import TypeVar

import django
from django.apps import apps
from django.core.management.base import CommandError
from django.db import connection, connections

from portal.audit.actors import Actor, acting, current_actor
from portal.cli import collect_garbage_less_often

T = TypeVar("T")
R = TypeVar("R")

# A fork saves each process a second of start-up, but Windows has none and macOS's libraries do not survive one.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def in_processes(work: Callable[[T], R], items: Sequence[T], processes: int) -> Iterator[Iterator[R]]:
    """The results, in order. Inside a transaction all is done here, since no other process would see its rows."""
    if processes < 2 or connection.in_atomic_block:
        yield map(work, items)
        return
    # A connection must not cross a fork.
    connections.close_all()
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context(START_METHOD), initializer=_start_up)
    try:
        yield pool.map(partial(_on_behalf_of, current_actor(), work), items)
    except BrokenProcessPool:
        raise CommandError(
            "one of its processes was killed, perhaps for lack of memory. What was finished is kept.\n"
            "Run it again, with fewer --processes if need be."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_up() -> None:
    # Ctrl-C is for the command, which lets the items in hand finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_die_with_the_command, daemon=True).start()
    collect_garbage_less_often()
    if not apps.ready:
        django.setup()


def _die_with_the_command() -> None:
    """The database rolls back whatever was half written."""
    if command := multiprocessing.parent_process():
        command.join()
        os._exit(1)


def _on_behalf_of(actor: Actor, work: Callable[[T], R], item: T) -> R:
    with acting(actor):
        return work(item)
