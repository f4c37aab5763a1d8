"""Races of two connections that always interleave in the same way, run with their lock and without it."""

import re
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from django.db import DatabaseError, connection

from curves.refusals import Refusal

on_postgresql = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time"),
    pytest.mark.django_db(transaction=True),
]


def outcomes(*, locked, unlocked):
    """Gives a test `is_locked`, and what it should find as `expected`."""
    assert locked != unlocked
    return pytest.mark.parametrize(
        ("is_locked", "expected"), [(True, locked), (False, unlocked)], ids=["locked", "not"]
    )


def row_lock(table):
    """The part of a statement that locks rows of this table."""
    return rf'(?s)(FROM "{table}".*) FOR (?:NO KEY )?UPDATE.*', r"\1"


def race(first, second, *, before, lock, is_locked):
    """Stop `first` at its statement that matches `before`, until `second` has finished or waits for it.

    Unless `is_locked`, `lock` is a pattern and its replacement in every statement of both. Returns how each ended:
    "done", or the name of what it raised.
    """
    rivals = []

    def run(use_case):
        with connection.execute_wrapper(rewrite):
            try:
                use_case()
            except (Refusal, DatabaseError) as fault:
                return type(fault).__name__
        return "done"

    def rewrite(execute, sql, *rest):
        return execute(sql if is_locked else re.sub(*lock, sql), *rest)

    def run_rival():
        try:
            return run(second)
        finally:
            connection.close()

    def let_rival_in(execute, sql, *rest):
        if not rivals and re.match(before, sql):
            rivals.append(pool.submit(run_rival))
            while wait(rivals, timeout=0.02).not_done and not _is_waited_for():
                pass
        return execute(sql, *rest)

    with ThreadPoolExecutor(1) as pool, connection.execute_wrapper(let_rival_in):
        ending = run(first)
    assert rivals, f"No statement matched {before}"
    return ending, rivals[0].result()


def _is_waited_for():
    waiters = "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
    return connection.connection.execute(waiters).fetchone()
