"""What a person is asked before a change to the rate tables is stored."""

from collections.abc import Iterator, Sequence
from datetime import date
from difflib import SequenceMatcher
from itertools import combinations, product
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.models import Rate
from billing.rate_wording import VOLTAGES
from billing.rules.rates import Basis, Item, Step, by_item, for_class
from curves import wording

LIKELY_RISE = 5
ALIKE_NAMES = 0.8
_BILLS_THE_SAME = {Basis.FLAT: Basis.POINT, Basis.VOLUME_YTD: Basis.VOLUME}


class _InForce(NamedTuple):
    rate: Rate
    until: date
    """The first day of its item's next rate."""


def doubts_about(before: Sequence[Rate], after: Sequence[Rate]) -> list[str]:
    """Of the whole table, as it was and as it would be."""
    return list(dict.fromkeys([*_stacked(before, after), *_leaps(before, after)]))


def _stacked(before: Sequence[Rate], after: Sequence[Rate]) -> Iterator[str]:
    """A row that was meant to follow another, but differs from it in name, unit or limits, is billed on top of it."""
    old_items, old_pairs = {rate.item for rate in before}, _billed_together(before)
    doubt = _(
        "From %(day)s, “%(new)s” (%(new_value)s) would be billed on top of “%(old)s” (%(old_value)s), as a line of its"
        " own. To take that rate's place, it needs exactly the same item, name, unit and limits."
    )
    for key, pair in _billed_together(after).items():
        old, new = sorted(pair, key=lambda rate: (rate.item not in old_items, rate.start_date))
        if key not in old_pairs and (old.item in old_items or _are_named_alike(old, new)):
            day = wording.day(max(old.start_date, new.start_date))
            yield doubt % {
                "day": day,
                "new": new.title,
                "new_value": new.worded_value,
                "old": old.title,
                "old_value": old.worded_value,
            }


def _leaps(before: Sequence[Rate], after: Sequence[Rate]) -> Iterator[str]:
    unchanged = {rate.dated for rate in before}
    for rate in (each for each in after if each.dated not in unchanged):
        earlier = [
            each
            for each in before
            if (each.item, each.voltage, each.rate_class) == (rate.item, rate.voltage, rate.rate_class)
            and each.start_date <= rate.start_date
        ]
        last = max(earlier, key=lambda each: each.start_date, default=None)
        if last and last.value and abs(rate.value) > LIKELY_RISE * abs(last.value):
            doubt = _("“%(name)s” would go from %(old)s to %(new)s. Check the unit and the decimal mark.")
            yield doubt % {"name": rate.title, "old": wording.number(last.value), "new": rate.worded_value}


def _billed_together(rates: Sequence[Rate]) -> dict[tuple[str, frozenset[Item]], tuple[Rate, Rate]]:
    """By plan and pair of like items, the first two rates of theirs that hold on one day."""
    found: dict[tuple[str, frozenset[Item]], tuple[Rate, Rate]] = {}
    plans, classes = {plan for rate in rates for plan in rate.plans}, {rate.rate_class for rate in rates}
    for plan, voltage, rate_class in product(sorted(plans), VOLTAGES, sorted(classes)):
        own = [rate for rate in rates if plan in rate.plans and rate.voltage in ("", voltage)]
        tables = _tables(_of_class(own, rate_class))
        for items in (pair for pair in combinations(tables, 2) if _are_alike(*pair)):
            for one, other in product(*(tables[item] for item in items)):
                if max(one.rate.start_date, other.rate.start_date) < min(one.until, other.until):
                    found.setdefault((plan, frozenset(items)), (one.rate, other.rate))
    return found


def _of_class(rates: Sequence[Rate], rate_class: str) -> list[Rate]:
    kept = {dated for table in by_item(rate.dated for rate in rates).values() for dated in for_class(table, rate_class)}
    return [rate for rate in rates if rate.dated in kept]


def _tables(rates: Sequence[Rate]) -> dict[Item, list[_InForce]]:
    """Each item's rates, earliest first, but for those of 0."""
    tables: dict[Item, list[_InForce]] = {}
    for rate in sorted(rates, key=lambda rate: (rate.start_date, rate.pk), reverse=True):
        later = tables.setdefault(rate.item, [])
        later.insert(0, _InForce(rate, later[0].rate.start_date if later else date.max))
    return {item: [each for each in table if each.rate.value] for item, table in tables.items()}


def _are_alike(one: Item, other: Item) -> bool:
    is_one_charge = one.code == other.code or (bool(one.name) and one.name.casefold() == other.name.casefold())
    has_one_unit = _BILLS_THE_SAME.get(one.basis, one.basis) == _BILLS_THE_SAME.get(other.basis, other.basis)
    if one.hours and other.hours and one.hours != other.hours:
        return False
    return is_one_charge and has_one_unit and _overlap(one.step, other.step) and _overlap(one.months, other.months)


def _overlap(one: Step, other: Step) -> bool:
    floor = max(one.above or 0, other.above or 0)
    return all(step.up_to is None or floor < step.up_to for step in (one, other))


def _are_named_alike(one: Rate, other: Rate) -> bool:
    return SequenceMatcher(None, one.title.casefold(), other.title.casefold()).ratio() >= ALIKE_NAMES
