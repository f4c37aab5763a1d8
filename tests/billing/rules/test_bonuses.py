from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.rules.bonuses import Scoring, Span, Status, bonuses_for
from billing.rules.terms import BonusTerms
from curves.rules.clock import WEEK, Period
from curves.rules.deviations import Comparison, Tally, tolerance
from curves.rules.terms import Dated

TERMS = BonusTerms(max_power_kw=1000)
YEAR = Period.through(date(2025, 1, 1), date(2025, 12, 31))
MONDAY = date(2025, 1, 6)
FOUR_WEEKS = Period(MONDAY, MONDAY + 4 * WEEK)
HOUR_WH = 400_000
WEEK_WH = 168 * HOUR_WH


def score(span, supplied, *, off=None, gaps=(), excluded=(), agreed=None, seen=None, later=(), **terms):
    """A flat 400 kWh, planned and drawn, except for the hours in `off`."""
    seen = seen or supplied
    plan_wh = np.full(seen.hour_count, HOUR_WH)
    energy_wh, complete = plan_wh.copy(), np.ones(seen.hour_count, bool)
    energy_wh[list(off or {})] = list((off or {}).values())
    complete[list(gaps)] = False
    hours = Comparison(seen, plan_wh, *tolerance(plan_wh, TERMS), energy_wh, energy_wh, complete, complete & False)
    dated = Dated(((supplied.start, BonusTerms(max_power_kw=1000, **terms)), *later))
    return [
        each for each in Scoring(supplied, agreed or supplied, dated, hours, excluded).results() if each.span == span
    ]


def stopped(hours, since=0):
    return dict.fromkeys(range(since, since + hours), 0)


@pytest.mark.parametrize(
    ("span", "limits", "rates"),
    [
        (Span.WEEK, (2, 4, 6), "0.52 0.26 0.13 0"),
        (Span.MONTH, (8, 17, 25), "0.31 0.15 0.08 0"),
        (Span.YEAR, (100, 200, 300), "0.21 0.10 0.05 0"),
    ],
)
def test_programming_limits_are_inclusive(span, limits, rates):
    def rate(hours):
        return bonuses_for(span, Tally(1, hours, 1, 1, 0), 0, TERMS)[0].rate_eur_mwh

    rates = [Decimal(each) for each in rates.split()]
    assert [rate(limit) for limit in limits] == rates[:3]
    assert [rate(limit + 1) for limit in limits] == rates[1:]


@pytest.mark.parametrize(
    ("span", "rates"),
    [(Span.WEEK, "0.77 0.52 0.26 0"), (Span.MONTH, "0.46 0.31 0.15 0"), (Span.YEAR, "0.31 0.21 0.10 0")],
)
def test_regularity_limits_are_inclusive_to_the_wh(span, rates):
    def rate(deviation_wh):
        return bonuses_for(span, Tally(1, 0, 10**12, 1, deviation_wh), 0, TERMS)[1].rate_eur_mwh

    rates = [Decimal(each) for each in rates.split()]
    assert [rate(percent * 10**10) for percent in (5, 10, 15)] == rates[:3]
    assert [rate(percent * 10**10 + 1) for percent in (5, 10, 15)] == rates[1:]


@pytest.mark.parametrize(("drawn_wh", "tier"), [(0, 0), (1, None)])
def test_with_no_planned_energy_only_drawing_nothing_reaches_a_tier(drawn_wh, tier):
    assert bonuses_for(Span.WEEK, Tally(168, 0, 0, drawn_wh, drawn_wh), drawn_wh, TERMS)[1].tier == tier


def test_a_perfect_year_earns_2_58_on_every_mwh():
    dues = [due for span in Span for result in score(span, YEAR) for due in result.charges()]
    assert sum(due.quantity * due.price_eur for due in dues) == -Decimal("2.58") * 3504


def test_a_bonus_rounds_half_a_cent_up():
    assert bonuses_for(Span.WEEK, Tally(168, 0, 1, 1, 0), 125_000, TERMS)[0].earned_cents == 7  # 0.125 x 0.52


def test_a_week_is_paid_in_the_month_of_its_last_day():
    assert {due.month for due in score(Span.WEEK, FOUR_WEEKS)[-1].charges()} == {date(2025, 2, 1)}


def test_a_cut_week_keeps_its_limits():
    first = score(Span.WEEK, YEAR, off=stopped(2))[0]
    assert (first.period.day_count, first.programming.rate_eur_mwh) == (5, Decimal("0.52"))


def test_a_period_is_settled_once_it_has_ended_without_a_gap():
    whole, holed, *_ = score(Span.WEEK, FOUR_WEEKS, gaps=[200])
    assert [whole.is_settled(date(2025, 1, 11)), whole.is_settled(date(2025, 1, 12))] == [False, True]
    assert not holed.is_settled(date.max)


def test_a_period_takes_the_tiers_of_its_first_day():
    richer = BonusTerms(max_power_kw=1000, programming_week=[{"up_to": 1, "rate": 9}], programming_year=[])
    later = [(date(2025, 2, 1), richer)]
    rates = {week.period.start: week.programming.rate_eur_mwh for week in score(Span.WEEK, YEAR, later=later)}
    assert (rates[date(2025, 1, 27)], rates[date(2025, 2, 3)]) == (Decimal("0.52"), 9)
    assert score(Span.YEAR, YEAR, later=later)[0].programming.rate_eur_mwh == Decimal("0.21")


class TestStartup:
    def test_no_week_that_begins_in_it_is_scored(self):
        weeks = {week.period.start: week for week in score(Span.WEEK, YEAR, startup_months=3)}
        assert (weeks[date(2025, 3, 31)].status, weeks[date(2025, 3, 31)].earned_cents) == (Status.STARTUP, 0)
        assert weeks[date(2025, 4, 7)].status == Status.COUNTED

    def test_its_energy_is_shared_among_the_months_left(self):
        april = score(Span.MONTH, YEAR, startup_months=3)[3]
        assert april.base_wh == 720 * HOUR_WH + 2159 * HOUR_WH // 9

    def test_the_year_skips_its_hours_but_is_paid_on_its_energy(self):
        (year,) = score(Span.YEAR, YEAR, off=stopped(500), startup_months=3)
        assert (year.tally.hours, year.tally.deviating_hours, year.base_wh) == (6601, 0, 8260 * HOUR_WH)

    @pytest.mark.parametrize(("hours", "tier"), [(75, 0), (76, 1)])
    def test_it_scales_the_years_hour_limits_unrounded_and_not_its_percentages(self, hours, tier):
        (year,) = score(Span.YEAR, YEAR, off=stopped(hours, since=5000), startup_months=3)
        assert (year.programming.steps[0].up_to, year.programming.tier) == (Fraction(100 * 6601, 8760), tier)
        assert [step.up_to for step in year.regularity.steps] == [5, 10, 15]

    def test_a_year_promises_nothing_before_its_first_scored_hour(self):
        assert score(Span.YEAR, YEAR, seen=Period.month_of(YEAR.start), startup_months=3)[0].earned_cents == 0

    @pytest.mark.parametrize(("span", "first_day"), [(Span.WEEK, 5), (Span.MONTH, 1), (Span.YEAR, 1)])
    def test_forfeited_energy_is_in_no_base(self, span, first_day):
        """The week of 28 April begins in start-up, so all of it is forfeited."""
        results = score(span, YEAR, startup_months=4, startup_forfeited=True)
        paid = Period(date(2025, 5, first_day), YEAR.end)
        assert sum(result.base_wh for result in results) == paid.hour_count * HOUR_WH


class TestCarryOver:
    def test_a_share_is_rounded_down_and_the_last_period_takes_the_rest(self):
        weeks = score(Span.WEEK, FOUR_WEEKS, off={0: HOUR_WH + 2}, excluded={MONDAY})
        assert [week.carried_wh for week in weeks] == [0, 22_400_000, 22_400_001, 22_400_001]

    def test_a_share_is_paid_at_the_rates_of_the_period_that_draws_it(self):
        second = score(Span.WEEK, FOUR_WEEKS, off=stopped(3, since=168), excluded={MONDAY})[1]
        assert second.programming.earned_cents == 2298  # (66 + 22.4) MWh x 0.26

    def test_a_later_excluded_week_is_among_the_periods_left_and_its_share_lapses(self):
        weeks = score(Span.WEEK, FOUR_WEEKS, excluded={MONDAY, MONDAY + 3 * WEEK})
        assert [week.carried_wh for week in weeks] == [0, WEEK_WH // 3, WEEK_WH // 3, 0]

    def test_early_termination_keeps_the_agreed_end(self):
        weeks = score(Span.WEEK, Period(MONDAY, MONDAY + 2 * WEEK), agreed=FOUR_WEEKS, excluded={MONDAY})
        assert [week.carried_wh for week in weeks] == [0, WEEK_WH // 3]

    def test_an_excluded_week_still_counts_for_the_month(self):
        january = score(Span.MONTH, FOUR_WEEKS, off=stopped(9), excluded={MONDAY})[0]
        assert (january.programming.rate_eur_mwh, january.carried_wh) == (Decimal("0.15"), 0)

    def test_a_gap_in_the_pool_holds_back_later_periods_only(self):
        weeks = score(Span.WEEK, FOUR_WEEKS, gaps=[200], excluded={MONDAY + WEEK})
        assert [week.is_settled(date.max) for week in weeks] == [True, False, False, False]

    @given(st.sets(st.integers(0, 18)), st.integers(0, 3), st.dictionaries(st.integers(0, 3000), st.integers(0, 10**6)))
    def test_energy_is_conserved_when_the_last_week_counts(self, excluded, startup_months, off):
        supplied, mondays = Period(MONDAY, MONDAY + 20 * WEEK), {MONDAY + place * WEEK for place in excluded}
        weeks = score(Span.WEEK, supplied, off=off, excluded=mondays, startup_months=startup_months)
        assert sum(week.base_wh for week in weeks) == (supplied.hour_count - len(off)) * HOUR_WH + sum(off.values())


def test_a_short_last_year_scales_its_limits_by_its_own_twelve_months():
    years = score(Span.YEAR, Period.through(date(2023, 1, 1), date(2024, 1, 31)))
    assert [year.programming.steps[0].up_to for year in years] == [100, Fraction(100 * 744, 8784)]


class TestDistance:
    def test_in_hours_and_euros(self):
        week = score(Span.WEEK, FOUR_WEEKS, off=stopped(3))[0]  # 66 MWh at 0.26, between 0.52 and 0.13
        up, down = week.to_better_tier(week.programming), week.to_worse_tier(week.programming)
        assert (up.measure, up.worth_cents, down.measure, down.worth_cents) == (1, 1716, 1, 858)

    def test_in_points_and_energy(self):
        week = score(Span.WEEK, FOUR_WEEKS, off=stopped(21))[0]  # 12.5 % of 67.2 MWh, and 58.8 MWh at 0.26
        up, down = week.to_better_tier(week.regularity), week.to_worse_tier(week.regularity)
        assert (up.measure, up.deviation_wh, up.worth_cents) == (Fraction(5, 2), 1_680_000, 3058 - 1529)
        assert (down.measure, down.deviation_wh, down.worth_cents) == (Fraction(5, 2), 1_680_000, 1529)

    def test_there_is_none_above_the_top_or_below_the_bottom(self):
        worst, best, *_ = score(Span.WEEK, FOUR_WEEKS, off=stopped(10))
        assert best.to_better_tier(best.programming) is worst.to_worse_tier(worst.programming) is None
        assert worst.to_better_tier(worst.programming).measure == 4

    def test_only_whole_hours_are_to_spare_under_a_scaled_limit(self):
        (year,) = score(Span.YEAR, YEAR, off=stopped(70, since=5000), startup_months=3)
        assert year.to_worse_tier(year.programming).measure == 5


@pytest.mark.parametrize("since", [date(2025, 1, 20), date(2025, 3, 12), date(2025, 9, 1), date(2026, 1, 1)])
@pytest.mark.parametrize("gaps", [[], [30], [3000]], ids=["no gap", "gap in start-up", "gap in a counted week"])
def test_a_stretch_scores_as_the_whole_contract_does(since, gaps):
    supplied = Period(YEAR.start, date(2026, 4, 1))
    plan_wh, complete = np.full(supplied.hour_count, HOUR_WH), np.ones(supplied.hour_count, bool)
    energy_wh, complete[gaps] = plan_wh + np.arange(len(plan_wh)), False
    hours = Comparison(supplied, plan_wh, *tolerance(plan_wh, TERMS), energy_wh, energy_wh, complete, complete & False)
    terms = Dated(((supplied.start, BonusTerms(max_power_kw=1000, startup_months=1)),))
    whole = Scoring(supplied, supplied, terms, hours, {date(2025, 3, 10)})
    stretch = replace(whole, hours=hours[Period(since, supplied.end)])
    with pytest.raises(ValueError, match="carry-over needs"):
        stretch.results()
    stretch = replace(stretch, earlier=hours[stretch.carried_days])
    assert stretch.results() == [result for result in whole.results() if result.period.start >= since]
