"""Each kind of change to an issued month, alone and two at once, prints its own cause and never another's."""

from datetime import date
from decimal import Decimal
from itertools import combinations

import pytest
from django.db import transaction
from django.utils import timezone

from billing.contracts.editing import end_early, save_contract, set_terms
from billing.market.calendars import set_holidays
from billing.market.indices import set_indices
from billing.market.prices import store_prices
from billing.models import Basis, Contract, Line, Rate
from billing.rules.causes import PRICING
from curves.planning.adjustments import adjust_curve, planned_hours, withdraw_adjustment
from curves.planning.waivers import waive_exclusion, withdraw_waiver
from curves.rules.bands import ARERA, Holidays
from curves.rules.clock import Period
from tests.builders import make_contract, make_person, make_point, meter, settle

pytestmark = pytest.mark.django_db
START, ISSUED, LAST = date(2025, 1, 1), date(2025, 2, 28), date(2025, 12, 31)
BILLED = Period.through(START, ISSUED)
TENTH = Period.day_of(date(2025, 2, 10))
INTENT = {"intent_protocol": "1" * 17 + "-000001", "intent_date": "2025-01-02"}


def add_rate(plan, code="system", start_date=START, **fields):
    defaults = {"basis": "point", "value": Decimal(120)}
    Rate.objects.create(code=code, plans=[plan], start_date=start_date, **defaults | fields)


def change_terms(contract, **values):
    contract = Contract.objects.get(pk=contract.pk)
    set_terms(contract, START, contract.plan_terms.on(START).model_dump() | values)


def billed(plan):
    if plan == "orobie":
        contract = make_contract(start=START, last=LAST, win_win={"alpha": "0.5"})
        set_indices({("ct", month.start): Decimal(45) for month in BILLED.months()})
    else:
        contract = Contract(point=make_point(), start_date=START, last_date=LAST, plan_code=plan)
        save_contract(contract)
        set_terms(contract, START, {})
        store_prices(dict.fromkeys(BILLED.quarters(), Decimal(100)))
    change_terms(contract, vat_follows="vat_standard")
    add_rate(plan)
    meter(contract.point, BILLED)
    settle(ISSUED, issue=True)
    return contract


def adjust(contract):
    hours = dict.fromkeys(planned_hours(contract.point, Period.day_of(date(2025, 1, 14))), 0)
    return adjust_curve(contract.point, hours, "Fault", make_person(is_staff=True), timezone.now())


def new_rate(contract):
    rate = Rate.objects.get(code="system", start_date=START)
    rate.value *= 2
    rate.save()


# Each change, with the cause that it prints.
CHANGES = {
    "readings": (lambda c: meter(c.point, TENTH, 430), ["readings"]),
    "vat": (lambda c: add_rate(c.plan_code, "vat_standard", basis="percent", value=Decimal(23)), ["vat"]),
    "rate": (new_rate, ["rate"]),
    "split_rate": (lambda c: add_rate(c.plan_code, start_date=date(2025, 1, 20), value=Decimal(60)), ["rate"]),
    "new_item": (lambda c: add_rate(c.plan_code, name="Levy"), ["rate"]),
    "end_in_month": (lambda c: end_early(c, date(2025, 2, 19)), ["dates"]),
    "payment_days": (lambda c: change_terms(c, payment_days=60), []),
    "end_of_month": (lambda c: end_early(c, date(2025, 1, 31)), ["dates"]),
    "price": (lambda c: change_terms(c, energy_price=61), ["terms"]),
    "adjustment": (adjust, ["curve"]),
    "holiday": (lambda c: set_holidays(START, Holidays(ARERA.holidays | {(1, 15)})), ["calendar"]),
    "market": (lambda c: store_prices(dict.fromkeys(TENTH.quarters(), Decimal(150))), ["prices"]),
    "fixed_price": (lambda c: change_terms(c, fixed_price=90), ["fixed_price"]),
    "spread": (lambda c: change_terms(c, spread={"F1": 9}), ["terms"]),
}
SHARED = ["readings", "vat", "rate", "split_rate", "new_item", "end_in_month", "payment_days"]
KINDS = {
    "orobie": [*SHARED, "end_of_month", "price", "adjustment"],
    "pun_hourly": [*SHARED, "holiday", "market", "fixed_price", "spread"],
}


def printed():
    settle(ISSUED)
    return list(Line.objects.filter(document__sequence=None).exclude(code="stamp_duty"))


def causes_after(contract, *kinds):
    for kind in kinds:
        CHANGES[kind][0](contract)
    return {(line.month, line.code, line.part, line.causes) for line in printed()}


@pytest.mark.parametrize("plan", KINDS)
def test_each_change_alone_and_with_another_prints_only_its_own_cause(plan):
    contract = billed(plan)

    def tried(*kinds):
        with transaction.atomic():
            found = causes_after(Contract.objects.get(pk=contract.pk), *kinds)
            transaction.set_rollback(True)
        return found

    alone = {kind: tried(kind) for kind in KINDS[plan]}
    for kind, found in alone.items():
        assert {causes for *_, causes in found} == set(CHANGES[kind][1]), kind
    for pair in combinations(KINDS[plan], 2):
        found = tried(*pair)
        assert found
        for month, code, _part, causes in found:
            # A change is blamed only for the items that it moves by itself.
            moving = [kind for kind in pair if kind == "vat" or any(each[1] == code for each in alone[kind])]
            allowed = {cause for kind in moving for cause in CHANGES[kind][1]}
            assert causes, (pair, month, code)
            assert set(causes.split()) <= allowed, (pair, month, code)


@pytest.mark.parametrize("plan", KINDS)
def test_the_first_releases_fingerprints_give_the_true_cause_or_none(plan):
    contract = billed(plan)
    kept = {"cents", "price", "dates", "readings", "curve", "carry_over", "index", "prices", "final"}
    old = {
        name: [{key: each[key] for key in kept & each.keys()} | {"terms": "0badc0de"} for each in noted]
        for name, noted in Basis.objects.get().inputs.items()
        if " " in name
    }
    assert PRICING not in kept
    Basis.objects.update(inputs=old)
    for kind in KINDS[plan]:
        with transaction.atomic():
            found = causes_after(Contract.objects.get(pk=contract.pk), kind)
            assert {causes for *_, causes in found} <= {"", *CHANGES[kind][1]}, kind
            transaction.set_rollback(True)


@pytest.mark.parametrize("last_date", [date(2025, 1, 31), date(2025, 1, 15), date(2025, 2, 19)])
def test_an_early_end_that_is_undone_is_a_change_of_dates(last_date):
    contract = billed("orobie")
    end_early(contract, last_date)
    settle(ISSUED, issue=True)
    contract.last_date, contract.agreed_last_date = LAST, None
    save_contract(contract)
    assert {line.causes for line in printed()} == {"dates"}


def test_a_withdrawn_adjustment_is_not_called_an_adjustment():
    adjustment = adjust(billed("orobie"))
    settle(ISSUED, issue=True)
    withdraw_adjustment(adjustment, timezone.now())
    assert {line.causes for line in printed()} == {"plan"}


def test_a_waiver_and_its_withdrawal_are_named(staff):
    contract, week, now = make_contract(start=START, last=LAST), TENTH.start, timezone.now()
    counts = {"required_hours": 100, "reliable_at_regular": 0, "reliable_at_late": 0}
    contract.point.outcomes.create(week=week, regular_at=now, late_at=now, **counts)
    meter(contract.point, BILLED)
    settle(ISSUED, issue=True)
    (waiver,) = waive_exclusion(week, contract.point, reason="Our fault", by=staff, now=now)
    assert {(line.part == str(week), line.causes) for line in printed()} == {
        (True, "readmitted"),
        (False, "carry_over"),
    }
    settle(ISSUED, issue=True)
    withdraw_waiver(waiver, reason="Not ours", by=staff, now=now)
    assert {line.causes for line in printed()} == {"excluded", "carry_over"}


def test_a_declaration_of_intent_bills_nothing_again():
    change_terms(billed("orobie"), **INTENT)
    assert not printed()


def test_an_item_is_late_only_if_it_was_waiting_for_data():
    contract = make_contract(start=START, last=ISSUED, win_win={"alpha": "0.5"})
    meter(contract.point, BILLED)
    settle(ISSUED, issue=True)
    set_indices({("ct", month.start): Decimal(10) for month in BILLED.months()})
    assert {(line.code, line.causes) for line in printed()} == {("win_win", "late")}
