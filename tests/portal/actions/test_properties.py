"""Random runs of actions through their pages: a preview's euros are what is then drafted, and undoing restores."""

from collections import Counter
from datetime import date
from decimal import Decimal
from random import Random

import pytest
from django.db.models import Sum
from django.urls import reverse

from billing.market.indices import set_indices
from billing.models import Document, IndexValue, Line, ManualLine, Outage, Rate
from curves.models import Estimate, Waiver
from curves.rules.clock import Period
from curves.rules.readings import Quality
from portal.actions import rehearsals
from tests.billing.plans.test_plans_settled import sign, total
from tests.builders import make_contract, make_member, make_point, meter, rome, settle
from tests.portal.staff.contracts.test_admin import untouched
from tests.previews import confirmation, effect_of, previewed

JANUARY, FEBRUARY = (Period.month_of(date(2025, month, 1)) for month in (1, 2))
ENDED = Period(JANUARY.start, FEBRUARY.end)
TESTED_WEEK, EXCLUDED_WEEK = Period.week_of(date(2025, 1, 6)), date(2025, 1, 20)
GAP = Period.day_of(date(2025, 2, 26))
DARK_DAY = Period.day_of(date(2025, 1, 29))
WHY = {"reason": "Agreed by telephone"}
FUELS = {"brent": 100, "gasoil": 900, "btz": 600, "atz": 500, "eur_usd": 1}


def url(page, *args):
    return reverse(f"admin:{page}", args=args)


def due():
    """Issued and drafted together, after a settlement: each contract's months before VAT, and all of the VAT."""
    settle(ENDED.last_day)
    rows = Line.objects.order_by().values_list("document__contract", "month").annotate(Sum("amount_cents"))
    vat_cents = Document.objects.aggregate(cents=Sum("vat_cents", default=0))["cents"]
    return Counter({(pk, month): cents for pk, month, cents in rows} | {"vat": vat_cents})


def without_zeros(amounts):
    return {key: cents for key, cents in amounts.items() if cents}


def shown(effect):
    months = {(each.contract_id, month.month): month.cents for each in effect.contracts for month in each.months}
    return without_zeros(months | {"vat": effect.vat_cents})


def moved(before, after):
    return without_zeros({key: after[key] - before[key] for key in {*before, *after}})


class Consortium:
    """Three contracts that share a price guarantee, one with an excluded week and a gap, and one tied to fuels.

    Each action yields the form that does it, and then the form that undoes it.
    """

    def __init__(self, office, random):
        self.office, self.random = office, random
        points = [make_point(make_member(group="G")) for _each in range(3)]
        self.pooled = [
            make_contract(point, last=ENDED.last_day, energy_price=price, reference_price=50)
            for point, price in zip(points, (60, 50, 57), strict=True)
        ]
        for point in points:
            meter(point, ENDED, [random.randint(380, 420) for _hour in range(ENDED.hour_count)])
            meter(point, DARK_DAY, [0 if 8 <= hour < 11 else 400 for hour in range(24)])
        self.patchy = make_contract()
        meter(self.patchy.point, Period(ENDED.start, TESTED_WEEK.start))
        meter(self.patchy.point, TESTED_WEEK, quality=Quality.ESTIMATED)
        meter(self.patchy.point, Period(TESTED_WEEK.end, GAP.start))
        meter(self.patchy.point, Period(GAP.end, ENDED.end))
        months = [month.start for month in Period(date(2024, 1, 1), ENDED.end).months()]
        set_indices({(name, month): Decimal(value) for name, value in FUELS.items() for month in months})
        sign("fuel_indexed", "single", [total(JANUARY, 590), total(FEBRUARY, 610)], voltage="LV", billed_power_kw=31)

    def terms(self):
        contract = self.random.choice(self.pooled)
        page = f"{url('billing_contract_terms', contract.pk)}?from={FEBRUARY.start}"
        yield page, untouched(self.office.get(page).context["form"]) | {"energy_price": self.random.randint(61, 90)}
        yield f"{url('billing_contract_withdraw_terms', contract.pk)}?from={FEBRUARY.start}", WHY

    def end_early(self):
        contract = self.random.choice(self.pooled)
        yield url("billing_contract_end", contract.pk), {"last_date": date(2025, 2, self.random.randint(10, 27))}
        yield url("billing_contract_undo_end", contract.pk), WHY

    def rate(self):
        typed = {"code": "system", "name": "Levy", "basis": "point", "plans": ["orobie"], "start_date": JANUARY.start}
        yield url("billing_rate_add"), typed | {"value": self.random.randint(100, 999)}
        yield url("billing_rate_delete", Rate.objects.get(name="Levy").pk), {"post": "yes"}

    def index(self):
        value = self.random.choice(IndexValue.objects.filter(name="btz", month__year=2024, month__month__gte=11))
        typed = {"name": value.name, "month": value.month}
        yield url("billing_indexvalue_enter"), typed | {"value": self.random.randint(610, 800)}
        yield url("billing_indexvalue_enter"), typed | {"value": FUELS[value.name]}

    def black_out(self):
        day, end = DARK_DAY.start, f"{self.random.randint(9, 11):02}:00"
        times = {"start_at_0": day, "start_at_1": "08:00", "end_at_0": day, "end_at_1": end}
        points = [each.point_id for each in self.random.sample(self.pooled, 2)]
        yield url("billing_outage_add"), times | {"cause": "demand", "points": points}
        yield url("billing_outage_delete", Outage.objects.get().pk), {"post": "yes"}

    def curve(self):
        page = url("curves_supplypoint_enter_curve", self.random.choice(self.pooled).point_id)
        typed = {"week": date(2025, 2, 3), "one_week": "on"} | WHY
        yield page, typed | {"values_wh": f"{self.random.randint(500, 900)}\n" * 168}
        yield page, typed | {"values_wh": "400\n" * 168}

    def estimate(self):
        page = f"/admin/curves/qualitycheck/{self.patchy.point_id}/{GAP.start}/fill/"
        yield page, {"last": GAP.start, "previewed_wh": self.office.get(page).context["total_wh"]}
        yield url("curves_estimate_withdraw", Estimate.objects.get().pk), WHY

    def waiver(self):
        yield url("curves_waiver_waive"), {"week": EXCLUDED_WEEK} | WHY
        yield url("curves_waiver_withdraw", Waiver.objects.get().pk), WHY

    def manual_line(self):
        typed = {"sign": self.random.choice(["1", "-1"]), "amount_eur": self.random.randint(1, 99_999) / 100}
        yield url("billing_contract_add_manual_line", self.pooled[0].pk), typed | WHY
        yield url("billing_manualline_reverse", ManualLine.objects.get().pk), WHY


ACTIONS = ["terms", "end_early", "rate", "index", "black_out", "curve", "estimate", "waiver", "manual_line"]


@pytest.fixture(autouse=True)
def _march(time_machine, monkeypatch):
    time_machine.move_to(rome("2025-03-05 10:00"))
    # A handful of contracts then takes several rehearsals, which split the pool.
    monkeypatch.setattr(rehearsals, "CONTRACTS_AT_ONCE", 2)


def carried_out(office, page, typed):
    """Gives the effect that was shown."""
    sent = office.send(page, typed)
    submission = previewed(sent)
    assert submission, sent.context and sent.context["form"].errors
    effect = effect_of(sent)
    office.send(page, confirmation(submission))
    submission.refresh_from_db()
    assert submission.done_at, (page, effect.refusal)
    return effect


@pytest.mark.parametrize("seed", range(3))
def test_each_preview_is_what_is_then_drafted_and_undoing_in_any_order_restores_what_was_due(office, seed):
    random = Random(seed)
    consortium = Consortium(office, random)
    settle(JANUARY.last_day, issue=True)
    at_first = before = due()
    changes = 0
    # Every kind is in some run. An action's first turn does it, and its second undoes it.
    names = dict.fromkeys([*ACTIONS[seed % 3 :: 3], *random.sample(ACTIONS, 2)])
    turns = [getattr(consortium, name)() for name in names] * 2
    random.shuffle(turns)
    for turn in turns:
        page, typed = next(turn)
        effect, after = carried_out(office, page, typed), due()
        assert shown(effect) == moved(before, after), page
        before, changes = after, changes + bool(shown(effect))
    assert moved(at_first, before) == {}
    assert changes > len(turns) / 2


def test_a_peer_that_is_not_settled_yet_is_in_the_preview(office):
    consortium = Consortium(office, Random(0))
    settle(JANUARY.last_day, issue=True)
    terms = consortium.terms()
    effect, after = carried_out(office, *next(terms)), due()
    carried_out(office, *next(terms))
    assert shown(effect) == moved(due(), after)
    assert len(effect.contracts) > 1


def test_a_peer_is_in_the_preview_of_undoing_what_is_not_settled_yet(office):
    consortium = Consortium(office, Random(0))
    due()
    terms = consortium.terms()
    done, undone = (carried_out(office, *form) for form in terms)
    assert shown(undone) == {key: -cents for key, cents in shown(done).items()}
    assert len(undone.contracts) > 1
