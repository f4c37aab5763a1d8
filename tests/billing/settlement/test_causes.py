"""Corrections name their cause, and any sequence of them comes to one settlement of the final data."""

from collections import Counter
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from random import Random

import pytest
from django.utils import timezone

from billing.contracts.editing import save_contract, set_terms
from billing.contracts.extras import add_manual_line, reverse_manual_line
from billing.market.indices import set_indices
from billing.models import Blocker, Charge, Document, Line, Rate, Score
from billing.rates.files import import_rates
from billing.rates.peak_hours import import_peak_hours
from billing.rates.store import delete_rate
from curves.planning.adjustments import adjust_curve, planned_hours, withdraw_adjustment
from curves.rules.clock import DAY, Period
from curves.rules.readings import Quality
from tests.builders import make_contract, meter, settle

START, LAST = date(2025, 1, 1), date(2025, 4, 30)
MONTHS = [month.start for month in Period.through(START, LAST).months()]
TERMS = {
    "max_power_kw": 1000,
    "energy_price": 60,
    "monthly_fee": 1000,
    "startup_months": 1,
    "win_win": {"alpha": "0.5"},
}
TENTH = Period.day_of(date(2025, 2, 10))


@pytest.fixture
def contract(db):
    contract = make_contract(start=START, last=LAST, **TERMS)
    meter(contract.point, contract.period)
    set_indices({("ct", month): Decimal(45) for month in MONTHS})
    return contract


@pytest.fixture
def billed(contract):
    settle(LAST, issue=True)
    return contract


def drafted_causes():
    settle(LAST)
    return {(line.code, line.causes) for line in Line.objects.filter(document__sequence=None)}


def test_ordinary_lines_have_no_cause(billed):
    assert {line.cause_text for line in Line.objects.all()} == {""}


@pytest.mark.parametrize(("index", "causes"), [("brent", "readings"), ("ct", "readings index")])
def test_win_win_blames_only_the_index_that_it_reads(contract, index, causes):
    set_indices({("ct", month): Decimal(30) for month in MONTHS})
    settle(LAST, issue=True)
    meter(contract.point, TENTH, 430)
    set_indices({(index, MONTHS[1]): Decimal(35)})
    assert ("win_win", causes) in drafted_causes()


def test_a_start_up_reading_reaches_later_bonuses_as_carry_over(billed):
    meter(billed.point, Period.day_of(date(2025, 1, 10)), 430)
    assert {("energy", "readings"), ("programming_month", "carry_over"), ("regularity_year", "readings")} <= (
        drafted_causes()
    )


def test_a_bonus_that_was_zero_names_the_adjustment_that_earned_it(contract, staff):
    meter(contract.point, TENTH, 0)
    settle(LAST, issue=True)
    adjust_curve(contract.point, dict.fromkeys(planned_hours(contract.point, TENTH), 0), "Fault", staff, timezone.now())
    found = drafted_causes()
    assert ("programming_week", "curve") in found
    assert {cause for _, cause in found} == {"curve"}


@pytest.mark.parametrize(("change", "named"), [({"energy_price": 61}, "terms"), ({"vat_percent": 10}, "vat")])
def test_new_terms_are_named(billed, change, named):
    set_terms(billed, date(2025, 3, 1), TERMS | change)
    assert {cause for _, cause in drafted_causes()} == {named}


def test_an_index_is_named(billed):
    set_indices({("ct", START): Decimal(10)})
    assert drafted_causes() == {("win_win", "index")}


def test_an_item_that_new_terms_bring_is_not_called_late(billed):
    set_terms(billed, START, TERMS | {"reference_price": 55})
    assert drafted_causes() == {("price_cap", "terms")}


def test_a_term_that_changed_nothing_is_not_blamed(billed):
    set_terms(billed, START, TERMS | {"payment_days": 60})
    meter(billed.point, TENTH, 410)
    assert {cause for _, cause in drafted_causes()} == {"readings"}


def test_an_early_end_is_named(billed):
    billed.agreed_last_date, billed.last_date = LAST, date(2025, 3, 19)
    save_contract(billed)
    assert {cause for _, cause in drafted_causes()} == {"dates"}


def test_a_cause_is_measured_from_the_last_correction_and_frozen_with_it(billed):
    meter(billed.point, TENTH, 410)
    settle(LAST, issue=True)
    set_terms(billed, START, TERMS | {"energy_price": 61})
    assert drafted_causes() == {("energy", "terms")}
    issued = Line.objects.filter(code="energy", document__sequence__gt=0).exclude(causes="").get()
    assert issued.cause_text == "The readings were corrected."


class Corrector:
    def __init__(self, contract, staff, seed):
        self.contract, self.point, self.staff, self.chance = contract, contract.point, staff, Random(seed)

    def day(self):
        return Period.day_of(self.chance.choice(self.contract.period.days()))

    def readings(self):
        meter(self.point, self.day(), self.chance.choice([0, 250.001, 400, 437.5, 1300]))

    def estimate(self):
        meter(self.point, self.day(), self.chance.randrange(900), quality=Quality.ESTIMATED)

    def adjustment(self):
        if hours := {hour: wh // 3 for hour, wh in planned_hours(self.point, self.day()).items() if wh}:
            adjust_curve(self.point, hours, "Breakdown", self.staff, timezone.now())

    def withdrawal(self):
        for adjustment in self.point.adjustments.standing()[:1]:
            withdraw_adjustment(adjustment, timezone.now())

    def index(self):
        set_indices({("ct", month): Decimal(self.chance.randrange(3000, 5000)) / 100 for month in MONTHS})

    def terms(self):
        changes = {
            "energy_price": Decimal(self.chance.randrange(5000, 7000)) / 100,
            "vat_percent": self.chance.choice([10, 22]),
            "reference_price": self.chance.choice([None, 55]),
            "rate_class": self.chance.choice(["", "VAL1"]),
            "excise_exempt_percent": self.chance.choice([0, 27]),
        }
        set_terms(self.contract, self.chance.choice(self.contract.period.months()).start, TERMS | changes)

    def rates(self):
        """A new value for some items, from any day."""
        items = ("system,energy,,,", "system,energy,VAL1,,", "system,power,,,", "excise,energy,,,200000")
        items += ("capacity,energy,,peak,", "capacity,energy,,other,")
        rows = [
            f"{item},orobie,{self.chance.choice([START, self.day().start])},0.0{self.chance.randrange(1000, 9000)}"
            for item in self.chance.sample(items, 4)
        ]
        import_rates("\n".join(["item,unit,class,hours,up_to,plans,from,value", *rows]).encode(), "rates.csv")

    def rate_deleted(self):
        if rates := list(Rate.objects.all()):
            delete_rate(self.chance.choice(rates))

    def peak_hours(self):
        starts = [f"{self.day().start} 17:00" for _ in range(10)]
        import_peak_hours("\n".join(["start", *starts]).encode(), "peak-hours.csv")

    def manual_line(self):
        cents = self.chance.choice([-9_000_001, -3, 1, 12_345])
        add_manual_line(self.contract, cents, "Agreed", by=self.staff, now=timezone.now())

    def reversal(self):
        for line in self.contract.manual_lines.filter(reversed_at=None)[:1]:
            reverse_manual_line(line, timezone.now())

    def early_end(self):
        self.contract.agreed_last_date = LAST
        self.contract.last_date = max(self.contract.last_date - self.chance.randrange(40) * DAY, date(2025, 2, 3))
        save_contract(self.contract)

    STEPS = (readings, estimate, adjustment, withdrawal, index, terms, manual_line, reversal, early_end)
    STEPS += (terms, rates, rate_deleted, peak_hours)


@pytest.mark.parametrize("seed", range(8))
def test_any_corrections_come_to_one_settlement_of_the_final_data(contract, staff, seed):
    corrector = Corrector(contract, staff, seed)
    corrector.index()
    corrector.rates()
    corrector.peak_hours()
    through = date(2025, 1, 31)
    settle(through, issue=True)
    for step in corrector.chance.choices(Corrector.STEPS, k=12):
        step(corrector)
        through = min(through + corrector.chance.choice([0, 10, 31]) * DAY, LAST)
        if corrector.chance.random() < 0.75:
            settle(through, issue=corrector.chance.random() < 0.7)
    settle(LAST, issue=True)

    issued = Counter()
    for document in Document.objects.prefetch_related("lines"):
        assert document.sequence
        assert_adds_up(document)
        for line in document.lines.all():
            assert line.corrects_id or not line.cause_text
            issued[line.month, line.code, line.vat_percent] += line.amount_cents
    assert {key: cents for key, cents in issued.items() if cents} == settled_once(contract)


def settled_once(contract):
    """What is due on the same data, worked out afresh."""
    for model in (Charge, Score, Blocker):
        model.objects.all().delete()
    contract.point.mark_changed()
    settle(LAST)
    assert not contract.blockers.exists()
    totals = Counter()
    for charge in contract.charges.all():
        totals[charge.month, charge.code, charge.vat_percent] += charge.amount_cents
    return {key: cents for key, cents in totals.items() if cents}


def assert_adds_up(document):
    by_rate = Counter()
    for line in document.lines.all():
        by_rate[line.vat_percent] += line.amount_cents
        assert line.amount_cents > 0 if document.kind == "invoice" else line.amount_cents < 0
        assert abs(line.quantity * line.price_eur * 100 - line.previous_cents - line.amount_cents) <= Decimal("0.51")
    assert document.net_cents == sum(by_rate.values()) != 0
    assert document.vat_cents == sum((cents * rate / 100).quantize(1, ROUND_HALF_UP) for rate, cents in by_rate.items())
