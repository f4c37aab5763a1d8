"""Why a line differs from what was issued, found by comparing what it was worked out from then and now."""

from collections.abc import Mapping
from enum import StrEnum

from billing.rules.bonuses import BONUS_CODES
from billing.rules.rates import BASES


class Cause(StrEnum):
    READINGS = "readings"
    CURVE = "curve"
    CARRY_OVER = "carry_over"
    INDEX = "index"
    PRICES = "prices"
    FINAL = "final"
    RATE = "rate"
    TERMS = "terms"
    DATES = "dates"
    POOL = "pool"
    LATE = "late"
    ENTERED = "entered"
    REVERSED = "reversed"


Inputs = Mapping[str, str | int]
"""A line's amount in `cents`, its `price`, and under each cause a fingerprint of what it read of that kind."""
PROVISIONAL = "provisional"

READ_CURVES = frozenset({*BONUS_CODES, "off_peak"})
READ_NO_READINGS = frozenset({"fixed_fee", "maintenance", "meter_check", "manual", "stamp_duty"})
READ_INDICES = frozenset({"win_win", "price_cap", "winter_true_up"})
INDEX_FIGURES = ("index", "cci", "pcs", "qoa", "qe", "gas", "z", "factor")
"""The figures of a line that come from indices alone."""
_FROM_RATE_TABLES = frozenset(BASES)
_POOLED = frozenset({"price_cap", "off_peak_consortium"})
_ENTERED_BY_STAFF = frozenset({"manual", "meter_check", "maintenance", "blackout"})


def causes_of_change(code: str, billed: Inputs | None, due: Inputs | None) -> list[Cause]:
    """`billed` is None for a line that could not be worked out before, and `due` for one that is no more."""
    if billed is None:
        return [Cause.ENTERED if code in _ENTERED_BY_STAFF else Cause.LATE]
    if due is None:
        return [Cause.REVERSED if code in _ENTERED_BY_STAFF else _own_cause(code)]
    changed = [cause for cause in Cause if billed.get(cause) != due.get(cause)]
    if Cause.DATES in changed:
        # Other days have other readings and another curve, though nobody corrected those.
        return [Cause.DATES]
    if billed.get(Cause.FINAL) == PROVISIONAL and Cause.FINAL in changed:
        # The readings or the index were awaited, not wrong.
        return [Cause.FINAL]
    changed = [cause for cause in changed if cause != Cause.FINAL]
    repriced = billed["price"] != due["price"]
    if code in _FROM_RATE_TABLES and repriced:
        changed.append(Cause.RATE)
    # Most terms have nothing to do with a given line, so they are blamed only for its price or for want of a culprit.
    if Cause.TERMS in changed and len(changed) > 1 and (not repriced or Cause.RATE in changed):
        changed.remove(Cause.TERMS)
    return changed or [Cause.ENTERED if code in _ENTERED_BY_STAFF else _own_cause(code)]


def _own_cause(code: str) -> Cause:
    """What is left when nothing that has a fingerprint has changed."""
    return Cause.RATE if code in _FROM_RATE_TABLES else Cause.POOL if code in _POOLED else Cause.TERMS
