from collections import deque
from datetime import date

import pytest
from django.db import OperationalError
from django.utils import timezone

from billing.closing import issuing
from billing.documents.files import statements_lacking_files
from billing.models import Document, Settlement, Statement
from curves.planning.instructions import give_instruction
from curves.rules.clock import Period
from portal.jobs import billing, deadlines, instructions, quality
from portal.models import FailedJob
from portal.queue import backlog
from tests import builders

WEEK = Period.week_of(date(2025, 1, 6))


class Broker(deque):
    def run_next(self):
        task, arguments = self.popleft()
        task(*arguments)

    def run_all(self):
        while self:
            self.run_next()


@pytest.fixture
def broker(db, monkeypatch):
    broker = Broker()
    monkeypatch.setattr(backlog, "enqueue", lambda task, *arguments: broker.append((task, arguments)))
    for size in ("CONTRACTS_A_JOB", "MEMBERS_A_JOB", "STATEMENTS_A_JOB"):
        monkeypatch.setattr(billing, size, 2)
    return broker


@pytest.fixture
def ids(db):
    return [builders.make_contract(start=WEEK.start, last=WEEK.last_day).pk for _ in range(5)]


@pytest.fixture
def tried(monkeypatch):
    """No contract gets settled, as if each failed."""
    tried = []
    monkeypatch.setattr(issuing, "settle_apart", lambda pk, *_: tried.append(pk))
    return tried


def sweep():
    billing.sweep(timezone.now())


def test_a_backlog_is_one_message_and_each_part_is_tried_once_however_many_sweeps_found_it(broker, ids, tried):
    sweep()
    assert len(broker) == 1
    sweep()
    broker.run_next()
    assert tried == ids[:2]
    broker.run_next()
    assert (tried, len(broker)) == (ids[:2], 1)
    broker.run_all()
    assert tried == ids


def test_the_next_batch_is_on_offer_before_this_one_is_worked(broker, ids, monkeypatch):
    offered = []
    monkeypatch.setattr(issuing, "settle_apart", lambda *_: offered.append(len(broker)))
    sweep()
    broker.run_all()
    assert offered == [1, 1, 1, 1, 0]


def test_a_sweep_goes_on_from_where_a_lost_run_was_and_then_returns_to_what_failed(broker, ids, tried):
    sweep()
    broker.run_next()
    broker.clear()
    sweep()
    broker.run_all()
    assert tried == ids + ids


def test_the_schedule_settles_issues_and_makes_every_file_in_batches(broker):
    builders.make_supplier(issues_automatically=True)
    for _ in range(3):
        builders.meter(builders.make_contract(start=WEEK.start, last=WEEK.last_day).point, WEEK)
    for _ in range(2):
        sweep()
        broker.run_all()
    assert Settlement.objects.count() == Document.objects.issued().filter(kind="invoice").count() == 3
    assert not statements_lacking_files()
    sweep()
    assert not broker


def test_a_failing_backlog_is_one_failed_job_which_goes_once_a_later_sweep_has_done_the_work(broker, ids, monkeypatch):
    def deadlock(*_):
        raise OperationalError("deadlock detected")

    with monkeypatch.context() as patch:
        patch.setattr(issuing, "settle_apart", deadlock)
        for _ in range(2):
            broker.clear()
            sweep()
            with pytest.raises(OperationalError):
                broker.run_next()
            assert FailedJob.objects.count() == 1
    sweep()
    broker.run_all()
    assert (Settlement.objects.count(), FailedJob.objects.count()) == (len(ids), 0)


def test_a_message_that_waits_longer_than_a_tick_still_does_its_work(broker, ids, tried):
    sweep()
    for _ in range(3):
        sweep()
        for _ in range(len(broker) - 1):
            broker.run_next()
    assert tried == ids
    assert len(broker) == 2


def test_files_are_made_while_members_are_still_being_issued(broker, monkeypatch):
    builders.make_supplier(issues_automatically=True)
    for _ in range(4):
        builders.meter(builders.make_contract(start=WEEK.start, last=WEEK.last_day).point, WEEK)
    builders.settle(WEEK.last_day)
    issued_by_then = []
    monkeypatch.setattr(billing, "MEMBERS_A_JOB", 1)
    monkeypatch.setattr(issuing, "make_files_apart", lambda _: issued_by_then.append(Statement.objects.count()))
    sweep()
    broker.run_all()
    assert (issued_by_then[0], issued_by_then[-1]) == (2, 4)


@pytest.mark.parametrize(
    ("jobs", "work", "job_name"),
    [(deadlines, "record_outcomes", "deadlines.record_deadlines"), (quality, "check_point", "quality.check_readings")],
)
def test_a_point_that_fails_is_a_failed_job_and_holds_up_no_other(
    broker, monkeypatch, time_machine, jobs, work, job_name
):
    time_machine.move_to(builders.rome("2025-01-15 16:01"))
    broken, *others = (builders.make_contract().point for _ in range(3))
    for point in (broken, *others):
        builders.meter(point, WEEK)
    done = []
    monkeypatch.setattr(jobs, "POINTS_A_JOB", 2)
    monkeypatch.setattr(jobs, work, lambda point, _: 1 / 0 if point == broken else done.append(point.pk))
    jobs.sweep(timezone.now())
    assert len(broker) == 1
    broker.run_all()
    assert sorted(done) == [point.pk for point in others]
    assert [(str(job), job.arguments) for job in FailedJob.objects.all()] == [(job_name, f"[[{broken.pk}], {{}}]")]


def test_standing_instructions_invite_another_worker_and_never_wait_in_the_queue_again(broker, monkeypatch, planner):
    points = [builders.make_contract(builders.make_point(planner.member)).point for _ in range(3)]
    for point in points:
        give_instruction(point, person=planner, code=planner.code, now=builders.rome("2025-06-09 09:00"))
    followed = []
    monkeypatch.setattr(instructions, "POINTS_A_BATCH", 1)
    monkeypatch.setattr(instructions, "carry_out", lambda point, _: followed.append(point) or [])
    instructions.sweep(timezone.now())
    broker.run_next()
    assert (followed, len(broker)) == (points, 1)
    broker.run_next()
    assert (followed, len(broker)) == (points, 0)
