from datetime import date

import time_machine

from billing.models import Document, Statement
from curves.rules.clock import Period
from portal.jobs.tick import tick
from tests.builders import make_contract, make_supplier, meter, rome


def tick_at(moment, times=1):
    with time_machine.travel(rome(moment)):
        for _ in range(times):
            tick.delay()


def test_each_deadline_is_recorded_once_it_has_passed(transactional_db):
    point = make_contract(fields={"entered_at": rome("2025-01-01")}).point
    outcome = point.outcomes.filter(week=date(2025, 1, 20)).values_list("reliable_at_regular", "reliable_at_late")
    meter(point, Period.week_of(date(2025, 1, 6)), skip=range(20))
    found = []
    for moment in ("2025-01-15 15:59", "2025-01-15 16:01", "2025-01-17 12:01"):
        tick_at(moment)
        found.append(outcome.first())
    assert found == [None, (148, None), (148, 148)]


def test_the_schedule_catches_up_after_downtime_and_a_repeat_changes_nothing(transactional_db):
    make_supplier(issues_automatically=True)
    contract = make_contract(last=date(2025, 2, 28))
    meter(contract.point, contract.period)
    tick_at("2025-04-02")
    documents = list(Document.objects.values())
    tick_at("2025-04-02", times=2)
    assert [contract.scores.filter(span=span).count() for span in ("week", "month", "year")] == [9, 2, 1]
    assert contract.point.outcomes.count() == 9
    assert (Document.objects.issued().count(), Statement.objects.exclude(pdf="").count()) == (4, 2)
    assert list(Document.objects.values()) == documents


def test_nothing_is_issued_until_the_supplier_turns_that_on(transactional_db):
    make_supplier()
    contract = make_contract(last=date(2025, 1, 31))
    meter(contract.point, contract.period)
    tick_at("2025-04-02", times=2)
    assert (Document.objects.drafts().count(), Document.objects.issued().count()) == (2, 0)
