"""Why a line differs from what was issued, found by comparing what it was worked out from then and now.

A cause is printed on a tax document, so one that the inputs leave in doubt is left out.
"""

from collections.abc import Mapping
from enum import StrEnum

from billing.rules.bonuses import BONUS_CODES
from billing.rules.rates import BASES


class Cause(StrEnum):
    READINGS = "readings"
    CURVE = "curve"
    PLAN = "plan"
    """The curve changed, and not by an adjustment alone."""
    EXCLUDED = "excluded"
    READMITTED = "readmitted"
    CARRY_OVER = "carry_over"
    CALENDAR = "calendar"
    INDEX = "index"
    PRICES = "prices"
    FIXED_PRICE = "fixed_price"
    FINAL = "final"
    RATE = "rate"
    PEAK_HOURS = "peak_hours"
    MAXIMUM = "maximum"
    VAT = "vat"
    INTENT = "intent"
    TERMS = "terms"
    DATES = "dates"
    POOL = "pool"
    LATE = "late"
    ENTERED = "entered"
    REVERSED = "reversed"


Inputs = Mapping[str, str | int]
"""A line's amount in `cents`, its `price`, and under each cause a fingerprint of what it read of that kind."""
PROVISIONAL = "provisional"
PRICING = "pricing"
"""The key of the terms that can move an amount. The first release's inputs lack it, and all that came with it."""

READ_CURVES = frozenset({*BONUS_CODES, "off_peak"})
READ_NO_READINGS = frozenset({"fixed_fee", "maintenance", "meter_check", "manual", "stamp_duty"})
READ_INDICES = frozenset({"win_win", "price_cap", "winter_true_up"})
READ_BANDS = frozenset({"reactive", "reactive_fed", "off_peak", "off_peak_consortium", "discount"})
BY_BAND = frozenset({"energy", "losses"})
CLASS, EXEMPT = "class", "exempt"
OWN_INDEX = "own_index"
"""Of those lines: only the index that they read. Their `Cause.INDEX` covers all, and serves where this is not noted."""
INDEX_FIGURES = ("index", "cci", "pcs", "qoa", "qe", "gas", "z", "factor")
"""The figures of a line that come from indices alone."""
FROM_RATE_TABLES = frozenset(BASES)
POOLED = frozenset({"price_cap", "off_peak_consortium"})
_ENTERED_BY_STAFF = frozenset({"manual", "meter_check", "maintenance", "blackout"})
_PRICED_BY_TERMS = frozenset({*BY_BAND, "energy_excess", "fixed_fee", "retail"})
# They also read what has no fingerprint: outages, other contracts or earlier readings.
_READ_FURTHER = frozenset({"blackout", "off_peak_consortium"})
_ALWAYS_NOTED = (Cause.READINGS, Cause.CURVE, Cause.CARRY_OVER, Cause.INDEX, Cause.PRICES)


def causes_of_change(
    code: str, billed: Inputs | None, due: Inputs | None, *, has_same_quantity: bool = False
) -> list[Cause]:
    """Of a line that was billed and is still due. One side alone says nothing: see `causes_of_presence`."""
    if billed is None or due is None:
        return []
    if due.get(Cause.FIXED_PRICE) and Cause.PRICES in billed:
        return [Cause.FIXED_PRICE]
    if billed.get(Cause.FIXED_PRICE) and not due.get(Cause.FIXED_PRICE):
        return [Cause.TERMS]
    if billed.get(Cause.FINAL) == PROVISIONAL != due.get(Cause.FINAL):
        # The readings or the index were awaited, not wrong.
        return [Cause.FINAL]
    changed = _changed_inputs(billed, due)
    is_repriced, is_complete = billed["price"] != due["price"], PRICING in billed
    has_new_terms = is_complete and billed[PRICING] != due[PRICING]
    has_set_price = code in _PRICED_BY_TERMS | FROM_RATE_TABLES and Cause.PRICES not in due
    if has_set_price and has_same_quantity:
        changed = [cause for cause in changed if cause not in (Cause.READINGS, Cause.CALENDAR)]
    if code in FROM_RATE_TABLES:
        return _of_rate_line(changed, billed, due, has_same_quantity=has_same_quantity) if is_complete else changed
    if changed or (code in _READ_FURTHER and has_new_terms):
        # Most terms have nothing to do with a given line, so beside another cause they answer only for its price.
        is_by_terms = has_new_terms and is_repriced and has_set_price and Cause.INDEX not in changed
        return [*changed, Cause.TERMS] if is_by_terms else changed
    if code in _ENTERED_BY_STAFF - _READ_FURTHER:
        return [Cause.ENTERED]
    if has_new_terms:
        return [Cause.TERMS]
    return [Cause.POOL] if is_complete and code in POOLED and billed.get("group") == due.get("group") else []


def _of_rate_line(changed: list[Cause], billed: Inputs, due: Inputs, *, has_same_quantity: bool) -> list[Cause]:
    is_repriced, has_new_terms = billed["price"] != due["price"], billed[PRICING] != due[PRICING]
    if Cause.MAXIMUM in due:
        # The stated maximum takes the place of the readings.
        changed = [cause for cause in changed if cause != Cause.READINGS]
    if not has_same_quantity:
        # An agreed power in the terms also takes the stated maximum's place.
        own = [Cause.PEAK_HOURS] if has_new_terms else [Cause.PEAK_HOURS, Cause.MAXIMUM]
        changed = [*changed, *(cause for cause in own if billed.get(cause) != due.get(cause))]
    if billed.get(EXEMPT) != due.get(EXEMPT) or (billed.get(CLASS) != due.get(CLASS) and has_new_terms):
        return [*changed, Cause.TERMS]
    if has_new_terms:
        # Another voltage has other rates, so a new price may come from either.
        return changed if changed or is_repriced else [Cause.TERMS]
    return [*changed, Cause.RATE] if is_repriced or not changed else changed


def _changed_inputs(billed: Inputs, due: Inputs) -> list[Cause]:
    changed = [cause for cause in _ALWAYS_NOTED if cause in billed and billed[cause] != due.get(cause, billed[cause])]
    if Cause.INDEX in changed and OWN_INDEX in billed and billed[OWN_INDEX] == due.get(OWN_INDEX):
        changed.remove(Cause.INDEX)
    if PRICING not in billed:
        return changed
    if billed.get(Cause.EXCLUDED) != due.get(Cause.EXCLUDED):
        return [Cause.EXCLUDED if due.get(Cause.EXCLUDED) else Cause.READMITTED]
    if billed.get("earlier") != due.get("earlier") and Cause.READINGS not in changed:
        changed.append(Cause.READINGS)
    if billed.get(Cause.CALENDAR) != due.get(Cause.CALENDAR):
        changed.append(Cause.CALENDAR)
    return changed


def causes_of_presence(
    code: str, billed: Inputs | None, due: Inputs, *, is_due: bool, goes_by_volume: bool = False
) -> list[Cause]:
    """Why a line has come, gone or been cut to other days, from the inputs of its month then and now."""
    if code in _ENTERED_BY_STAFF:
        return [Cause.ENTERED if is_due else Cause.REVERSED]
    if billed is None:
        return []
    changed = {key for key in {*billed, *due} if billed.get(key) != due.get(key)}
    if code in FROM_RATE_TABLES:
        if code == "excise" and EXEMPT in changed:
            return [Cause.TERMS]
        is_in_doubt = "voltage" in changed or CLASS in changed or (goes_by_volume and Cause.READINGS in changed)
        return [] if is_in_doubt else [Cause.RATE]
    if code not in BY_BAND and "end" in changed:
        return [Cause.DATES]
    suspects = [Cause.TERMS] if PRICING in changed and code not in _READ_FURTHER else []
    if code in BY_BAND:
        suspects += [cause for cause in (Cause.READINGS, Cause.CALENDAR) if cause in changed]
    return suspects if len(suspects) == 1 else []
