"""All that the ended months still wait for. A blocker names only the first thing that its line lacks."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from django.db.models import Model

from billing.models import Blocker, Charge, Contract
from billing.rules.charges import Blocked, Lack, Lacking
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from billing.settlement.facts import facts_of
from billing.settlement.rates import rate_charges
from billing.wording import charge_name
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import DAY, Period, local_date, quarter_start
from curves.rules.totals import Total, Totals


class Need(NamedTuple):
    lack: Lack
    name: str
    """Of the index, the rate's item, the profile or the point."""
    month: date


@dataclass
class Wait:
    days: set[date] = field(default_factory=set)
    """Empty where the need is of the month as a whole."""
    contracts: dict[int, Contract] = field(default_factory=dict)


@dataclass(frozen=True)
class RecordingIndices(Indices):
    """Gives 1 for a missing value, so that pricing goes on to ask for the next."""

    lacking: set[Need] = field(default_factory=set)

    def of(self, name: str, day: date, kind: str = "") -> Fraction:
        try:
            return super().of(name, day, kind)
        except Lacking:
            self.lacking.add(Need(Lack.INDEX, name, day.replace(day=1)))
            return Fraction(1)


def open_months(today: date) -> dict[int, list[Period]]:
    """By contract, in order of point: each ended month that is blocked, or not yet priced."""
    through = today.replace(day=1) - DAY
    done = _months_of(Charge) - _months_of(Blocker)
    contracts = Contract.objects.filter(start_date__lte=through).order_by("point__code", "start_date")
    found = {}
    for pk, start, last, billed_through in contracts.values_list("pk", "start_date", "last_date", "billed_through"):
        if months := [
            month
            for month in Period.through(start, last).months()
            if (billed_through or date.min) < month.last_day <= through and (pk, month.last_month) not in done
        ]:
            found[pk] = months
    return found


def lacks_of(months: Mapping[int, list[Period]], today: date) -> dict[Need, Wait]:
    """Of some of `open_months`. It prices each contract, so it is for a page of them. It stores nothing."""
    waits: dict[Need, Wait] = {}
    contracts = Contract.objects.filter(pk__in=months).select_related("point__member").prefetch_related("terms")
    for contract in contracts.order_by("point__code", "start_date"):
        if not contract.terms.all():
            continue
        facts = facts_of(contract, today.replace(day=1) - DAY)
        for month in months[contract.pk]:
            for need, days in _needs(contract, facts, month):
                wait = waits.setdefault(need, Wait())
                wait.days |= days
                wait.contracts[contract.pk] = contract
    return dict(sorted(waits.items()))


def _months_of(model: type[Model]) -> set[tuple[int, date]]:
    return set(model._default_manager.order_by().values_list("contract", "month").distinct())


def _needs(contract: Contract, facts: Facts[Any], month: Period) -> Iterator[tuple[Need, set[date]]]:
    first = month.last_month
    if contract.plan.needs_readings and (gaps := facts.gaps(month)):
        ends = [(local_date(gap.start_at), local_date(gap.end_at - DAY.resolution)) for gap in gaps]
        days = {day for start, last in ends for day in Period.through(start, last).days()}
        yield Need(Lack.READINGS, contract.point.code, first), days
        facts = replace(facts, totals=Totals([Total(facts.supplied, ALL_HOURS, Decimal(1))]))

    found: list[tuple[Need, set[date]]] = []
    quarters = month.quarters()

    def filled(need: Need, known: Mapping[int, Any], wanted: range) -> dict[int, Any]:
        if days := {quarter_start(quarter).date() for quarter in wanted if quarter not in known}:
            found.append((need, days))
        return {**dict.fromkeys(wanted, 1), **known}

    indices = RecordingIndices(facts.indices.values)
    recording = replace(
        facts,
        indices=indices,
        read_prices=lambda period: filled(Need(Lack.PRICES, "", first), facts.read_prices(period), quarters),
        read_profile=lambda name: filled(Need(Lack.PROFILE, name, first), facts.read_profile(name), quarters[::4]),
    )
    for lines in (contract.plan.price_month(recording, month), rate_charges(contract, recording, [month])):
        # Only missing readings raise, and they are listed above.
        with suppress(Lacking):
            for missing in (line.missing for line in lines if isinstance(line, Blocked)):
                if missing.lack == Lack.RATE:
                    item = missing.figures["item"] or charge_name(str(missing.figures["code"]))
                    found.append((Need(Lack.RATE, str(item), first), set()))
                elif missing.lack == Lack.PEAK_HOURS:
                    found.append((Need(Lack.PEAK_HOURS, str(first.year), first), set()))
                elif missing.lack == Lack.PROFILE:
                    found.append((Need(Lack.PROFILE, str(missing.figures["profile"]), first), set()))
    yield from found
    yield from ((need, set()) for need in indices.lacking)
