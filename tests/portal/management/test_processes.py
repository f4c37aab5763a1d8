import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from curves.rules.clock import Period
from portal.audit.actors import Actor, acting, current_actor
from portal.management import processes
from portal.management.commands.settle import CONTRACTS_A_PROCESS
from portal.management.processes import in_processes
from tests.benchmarks.generated import write_book
from tests.installation import kill

DRAFTED = """
SELECT contract_id, kind, net_cents, code, part, amount_cents
FROM billing_line JOIN billing_document ON billing_document.id = document_id
"""
WAITING_FOR_EVER = """
import signal
from portal.management.processes import in_processes

def wait(_):
    print("at work", flush=True)
    signal.pause()

with in_processes(wait, [1, 2], 2) as results:
    list(results)
"""


def who(item):
    return item, current_actor(), os.getpid()


@pytest.mark.parametrize("method", sorted({processes.START_METHOD, "spawn"}))
def test_other_processes_work_for_the_same_actor_and_answer_in_order(monkeypatch, method):
    monkeypatch.setattr(processes, "START_METHOD", method)
    actor = Actor("command", "orobie settle")
    with acting(actor), in_processes(who, range(5), 2) as results:
        items, actors, process_ids = zip(*results, strict=True)
    assert (items, set(actors)) == ((0, 1, 2, 3, 4), {actor})
    assert os.getpid() not in process_ids


def test_inside_a_transaction_the_work_stays_in_this_process(db):
    with in_processes(who, range(5), 2) as results:
        assert {process_id for *_, process_id in results} == {os.getpid()}


def test_a_process_that_dies_is_reported():
    with pytest.raises(CommandError, match="Run it again"), in_processes(os._exit, [1, 1], 2) as results:
        list(results)


@pytest.mark.skipif(processes.START_METHOD != "fork", reason="a spawned process cannot import the script's function")
def test_the_processes_die_with_a_killed_command():
    script = [sys.executable, "-c", WAITING_FOR_EVER]
    with subprocess.Popen(script, stdout=subprocess.PIPE, text=True, start_new_session=True) as command:
        try:
            assert "at work" in command.stdout.readline()
            command.kill()
            # The pipe ends only when the last process that holds it has gone.
            command.communicate(timeout=60)
        finally:
            kill(command)


@pytest.mark.parametrize("count", ["0", "-1", "two"])
def test_a_bad_number_of_processes_is_refused(count):
    with pytest.raises(CommandError, match="Give 1 or more"):
        call_command("settle", f"--processes={count}")


def test_two_processes_settle_a_book_with_pools_as_one_does(install, tmp_path):
    book = write_book(tmp_path / "book", 2 * CONTRACTS_A_PROCESS, Period.month_of(date(2025, 1, 1)))
    one, two = install("one"), install("two")
    one.run("load", book)
    shutil.copytree(one.home, two.home, dirs_exist_ok=True)
    one.run("settle", "--processes", 1)
    two.run("settle", "--processes", 2)
    assert drafted(two) == drafted(one) != []


def drafted(installation):
    with closing(sqlite3.connect(installation.home / "orobie.sqlite3")) as database:
        return sorted(database.execute(DRAFTED))
