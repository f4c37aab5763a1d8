"""The rates that hold on a day, what runs out soon after it, and giving many of them a new value."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from billing.models import Rate
from billing.rate_wording import ITEM_NAMES, VOLTAGES
from billing.rates.store import save_rate
from billing.rules.rates import VAT_CODES
from curves import wording
from curves.refusals import Refusal
from curves.rules.clock import DAY

LOOK_AHEAD = 92 * DAY


@dataclass(frozen=True)
class InForce:
    """A rate where it still holds: a later one may have taken over some of its plans or voltages."""

    rate: Rate
    voltage: str
    plans: tuple[str, ...]

    @property
    def key(self) -> str:
        return f"{self.rate.pk}{self.voltage}"

    def next_among(self, rates: Sequence[Rate]) -> Rate | None:
        later = (
            other
            for other in rates
            if other.start_date > self.rate.start_date
            and _series_of(other) == _series_of(self.rate)
            and set(other.plans) & set(self.plans)
            and (not self.voltage or other.voltage in ("", self.voltage))
        )
        return min(later, key=lambda other: other.start_date, default=None)


def in_force_on(day: date, rates: Sequence[Rate]) -> list[InForce]:
    """The latest of each item to have started, even if it has run out since. In the order of a bill."""
    latest = {}
    for rate in sorted((rate for rate in rates if rate.start_date <= day), key=lambda rate: rate.start_date):
        for place in product([_series_of(rate)], rate.plans, [rate.voltage] if rate.voltage else VOLTAGES):
            latest[place] = rate
    voltages = defaultdict(list)
    for (_series, plan, voltage), rate in latest.items():
        voltages[rate, plan].append(voltage)
    plans = defaultdict(list)
    for (rate, plan), own in voltages.items():
        for voltage in [""] if len(own) == len(VOLTAGES) else own:
            plans[rate, voltage].append(plan)
    return sorted((InForce(rate, voltage, tuple(sorted(own))) for (rate, voltage), own in plans.items()), key=_order)


def running_out(day: date, rates: Sequence[Rate]) -> list[InForce]:
    """The rates that nothing follows at once: those that have run out by the day, and those that soon will."""
    last_days = {rate.last_date for rate in rates if rate.last_date and day <= rate.last_date <= day + LOOK_AHEAD}
    found = [row for row in in_force_on(day, rates) if row.rate.dated.has_run_out(day)]
    for last_day in sorted(last_days):
        found += [row for row in in_force_on(last_day + DAY, rates) if row.rate.last_date == last_day]
    return found


@transaction.atomic
def set_new_values(values: Mapping[InForce, Decimal], start_date: date, last_date: date | None, note: str) -> None:
    """Follow each row with a rate like it, all or none. A rate that starts on that very day is changed instead."""
    if not values:
        raise Refusal(_("Type a new value in at least one row."))
    holding = in_force_on(start_date, list(Rate.objects.all()))
    causes: list[str] = []
    for row, value in values.items():
        if row in holding:
            own = list(_store(row, value, start_date, last_date, note))
        else:
            cause = _("Another rate, or none, is in force on %(day)s. Show that day, and type the value there.")
            own = [cause % {"day": wording.day(start_date)}]
        causes += [f"{row.rate}: {cause}" for cause in own]
    if causes:
        raise Refusal(*causes)


def _store(row: InForce, value: Decimal, start_date: date, last_date: date | None, note: str) -> Iterator[str]:
    """Yields the objections, if there are any."""
    if row.rate.start_date == start_date:
        rate = Rate.objects.get(pk=row.rate.pk)
        last_date, note = last_date or rate.last_date, note or rate.note
    else:
        like = {field.attname: getattr(row.rate, field.attname) for field in Rate._meta.fields if not field.primary_key}
        rate = Rate(**like | {"start_date": start_date, "voltage": row.voltage, "plans": list(row.plans)})
    rate.value, rate.note, rate.last_date = value, note, None if rate.code in VAT_CODES else last_date
    try:
        rate.full_clean()
    except ValidationError as invalid:
        yield from invalid.messages
    else:
        save_rate(rate)


def _series_of(rate: Rate) -> object:
    """What rates that follow one another have in common."""
    return rate.item, rate.rate_class


def _order(row: InForce) -> tuple[object, ...]:
    rate = row.rate
    steps = rate.month_above or 0, rate.above or 0
    return list(ITEM_NAMES).index(rate.code), rate.name, row.plans, row.voltage, *steps, rate.basis, rate.rate_class
