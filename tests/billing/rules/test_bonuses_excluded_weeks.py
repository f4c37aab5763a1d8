from datetime import date

from billing.rules.bonuses import Span, Status
from curves.rules.clock import Period
from tests.billing.rules.test_bonuses import MONDAY, WEEK_WH, score


def test_a_contract_that_starts_within_an_excluded_week_has_that_part_excluded():
    from_wednesday = Period.through(date(2025, 1, 8), date(2025, 1, 19))
    first, second = score(Span.WEEK, from_wednesday, excluded={MONDAY})
    assert (first.status, first.earned_cents, second.carried_wh) == (Status.EXCLUDED, 0, WEEK_WH * 5 // 7)


def test_an_excluded_week_is_carried_over_even_if_start_up_was_forfeited():
    # Start-up ends on 6 February, in the fifth of these seven weeks. The sixth is excluded.
    supplied, sixth = Period.through(MONDAY, date(2025, 2, 23)), date(2025, 2, 10)
    weeks = score(Span.WEEK, supplied, excluded={sixth}, startup_months=1, startup_forfeited=True)
    assert weeks[-1].carried_wh == WEEK_WH
