"""Which index values are refused, and which a person is asked about."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from difflib import get_close_matches
from itertools import pairwise

from django.utils.translation import gettext as _

from billing.index_wording import index_name, index_of
from billing.rules.index_limits import LIMITS, PCS, YEARLY, Limits, Span
from curves import wording
from curves.models import SupplyTerms

Values = Mapping[tuple[str, date], Decimal]

FIRST_LIKELY_MONTH = date(2000, 1, 1)
# Regulated prices are published a quarter ahead.
FARTHEST_AHEAD = timedelta(days=100)
FARTHEST_NEIGHBOUR = timedelta(days=366)


def calorific_names() -> set[str]:
    """The indices that contracts name for their calorific value."""
    named = SupplyTerms.objects.filter(values__has_key="pcs_index").order_by().values_list("values__pcs_index")
    return {str(name) for (name,) in named.distinct()}


def objections_to(news: Values) -> list[str]:
    limits = _limits_by_name()
    cause = _("%(value)s cannot be right: it must be %(span)s. Check the unit, the sign and the decimal mark.")
    return [
        cause % {"value": _named(name, month, value), "span": _span(name, limits[name].possible)}
        for (name, month), value in sorted(news.items())
        if name in limits and not limits[name].possible.holds(value)
    ]


def doubts_about(news: Values, stored: Values, today: date) -> list[str]:
    limits, doubts = _limits_by_name(), []
    for name in sorted({name for name, _month in news}):
        own = {month: value for (each, month), value in sorted(news.items()) if each == name}
        if name not in limits:
            doubts.append(_unknown(name, limits))
            continue
        series = {month: value for (each, month), value in stored.items() if each == name} | own
        doubts += [*_odd_months(name, own, today), *_odd_values(name, own, series, limits[name])]
    return doubts


def _limits_by_name() -> dict[str, Limits]:
    return dict.fromkeys(calorific_names(), LIMITS[PCS]) | LIMITS


def _unknown(name: str, known: Collection[str]) -> str:
    doubt = _("No plan or contract reads an index called “%(name)s”.") % {"name": name}
    guesses = [_("Did you mean “%(name)s”?") % {"name": each} for each in get_close_matches(name, sorted(known), n=1)]
    return " ".join([doubt, *guesses])


def _odd_months(name: str, own: Mapping[date, Decimal], today: date) -> Iterator[str]:
    for month, value in own.items():
        named = {"value": _named(name, month, value)}
        if not FIRST_LIKELY_MONTH <= month <= today + FARTHEST_AHEAD:
            yield _("%(value)s is for a month far from today. Check the year.") % named
        elif name in YEARLY and month.month != 12:
            yield _("%(value)s will not be used. A figure for a whole year goes under December.") % named


def _odd_values(
    name: str, own: Mapping[date, Decimal], series: Mapping[date, Decimal], limits: Limits
) -> Iterator[str]:
    unusual = {month: value for month, value in own.items() if not limits.likely.holds(value)}
    for month, value in unusual.items():
        doubt = _("%(value)s is unusual: it is normally %(span)s.")
        yield doubt % {"value": _named(name, month, value), "span": _span(name, limits.likely)}
    comparable = sorted(month for month, value in series.items() if value > 0 and month not in unusual)
    for earlier, later in pairwise(month for month in comparable if limits.possible.holds(series[month])):
        new, other = (later, earlier) if later in own else (earlier, later)
        low, high = sorted((series[new], series[other]))
        if new in own and later - earlier <= FARTHEST_NEIGHBOUR and high > low * limits.step:
            yield _("%(value)s is far from the %(other)s of %(month)s.") % {
                "value": _named(name, new, series[new]),
                "other": wording.number(series[other]),
                "month": wording.month(other),
            }


def _named(name: str, month: date, value: Decimal) -> str:
    return f"{index_name(name)}, {wording.month(month)}: {wording.number(value)}"


def _span(name: str, span: Span) -> str:
    ends = {"least": wording.number(span.least), "most": wording.number(span.most)}
    unit = index_of(name if name in LIMITS else PCS).unit
    between = _("between %(least)s and %(most)s") % ends
    return f"{between} {unit}".strip()
