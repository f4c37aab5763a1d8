from collections import deque
from datetime import date

import pytest
from django.db import OperationalError
from django.utils import timezone

from billing.closing import issuing
from billing.documents.files import statements_lacking_files
from billing.models import Document, Settlement
from curves.rules.clock import Period
from portal.jobs import backlog, billing
from portal.models import FailedJob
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
