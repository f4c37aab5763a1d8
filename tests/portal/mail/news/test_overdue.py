from datetime import date, timedelta

import pytest
import time_machine

from billing.accounts.payments import record_payment
from portal.jobs import notices
from portal.models import Mail
from tests.accounts import issued
from tests.builders import make_person, rome

DUE = rome("2025-03-05 10:00")


@pytest.fixture
def reminded_on(contract, jobs_run):
    """Sweeps on each of some days after the due date, and gives the day of each reminder so far."""
    make_person(contract.point.member, joined_at=DUE, language="en")

    def sweep(*days):
        for now in (DUE + timedelta(day) for day in days):
            with time_machine.travel(now, tick=False), jobs_run():
                notices.sweep(now)
        return [(mail.posted_at.date() - DUE.date()).days for mail in reminders()]

    return sweep


def reminders():
    return Mail.objects.filter(key__startswith="payment_overdue").order_by("pk")


def test_one_reminder_a_stage_covers_all_the_invoices(contract, reminded_on):
    for cents in (1000, 500, -100):
        issued(contract, 1, cents)
    assert reminded_on(0, 4, 5, 6, 15, 16, 31, 32, 60) == [5, 15, 31]
    assert reminders()[0].subject == "Payment reminder: €14.00 overdue"


def test_reminders_stop_once_it_is_paid(contract, reminded_on, staff):
    issued(contract, 1, 1000)
    reminded_on(5)
    record_payment(contract.point.member, date(2025, 3, 5), 1000, by=staff, now=DUE)
    assert reminded_on(15, 30) == [5]


def test_what_fell_due_long_ago_brings_none(contract, reminded_on):
    issued(contract, 1, 1000)
    assert reminded_on(200) == []
