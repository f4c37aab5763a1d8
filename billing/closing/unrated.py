"""The usual items that contracts have no rate for. Nothing is billed for those, so the close warns of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from django.db.models import Q
from pydantic import ValidationError

from billing.documents.issue import ready_drafts
from billing.models import Contract, InapplicableItem, Rate
from billing.rate_wording import ITEM_NAMES
from billing.rules.pass_through import tables_at
from billing.rules.usual_items import usual_items
from billing.wording import PLAN_NAMES
from curves.models import SupplyPoint
from curves.rules.clock import Period

Billed = tuple[int, Period]
"""A contract's id, and days that it is billed for."""


@dataclass(frozen=True)
class Unrated:
    plan_code: str
    code: str
    contracts: list[Contract]

    @property
    def plan_name(self) -> str:
        return str(PLAN_NAMES[self.plan_code])

    @property
    def item_name(self) -> str:
        return str(ITEM_NAMES[self.code])


def billed_in(month: Period) -> list[Billed]:
    supplied = Contract.objects.filter(start_date__lt=month.end, last_date__gte=month.start)
    billed_here = supplied.filter(Q(billed_through=None) | Q(billed_through__lt=month.start))
    return [(pk, month) for pk in billed_here.values_list("pk", flat=True)]


def drafted_through(day: date) -> list[Billed]:
    drafts = ready_drafts(day).filter(is_correction=False).values_list("contract", "start_date", "last_date")
    return [(pk, Period.through(start, last)) for pk, start, last in drafts]


def unrated_items(billed: Iterable[Billed]) -> list[Unrated]:
    """By plan and item, less what staff have stated not to apply. It takes the same few queries at any size."""
    months = defaultdict(set)
    for contract_id, days in billed:
        months[contract_id].update(days.months())
    rates = [(rate.plans, rate.dated) for rate in Rate.objects.all()]
    stated = set(InapplicableItem.objects.values_list("plan_code", "code", "point"))

    @cache
    def rated_on(day: date, plan_code: str, voltage: str | None, rate_class: str) -> set[str]:
        """A rate that has run out counts, since it blocks its line or serves as an estimate."""
        begun = [rate for plans, rate in rates if plan_code in plans and rate.start_date <= day]
        return {item.code for item in tables_at(begun, voltage, rate_class)}

    def lacked_by(contract: Contract) -> Iterator[str]:
        plan, by_interval = contract.plan, contract.point.meter == SupplyPoint.Meter.INTERVAL
        try:
            dated = contract.plan_terms
        except ValidationError:  # Settling names such a contract.
            return
        for days in (month & contract.period for month in months[contract.pk]):
            if days and dated.changes:
                terms = dated.on(days.start)
                pays_excise = not terms.excise_exempt and terms.excise_exempt_percent < 100
                usual = usual_items(
                    plan.commodity, plan.includes, has_interval_meter=by_interval, pays_excise=pays_excise
                )
                yield from set(usual) - rated_on(days.start, plan.code, terms.voltage, terms.rate_class)

    found = defaultdict(list)
    contracts = Contract.objects.filter(pk__in=months).select_related("point__member").prefetch_related("terms")
    for contract in contracts.order_by("point__code"):
        for code in set(lacked_by(contract)):
            if not any((contract.plan_code, code, point) in stated for point in (None, contract.point_id)):
                found[contract.plan_code, code].append(contract)
    return [
        Unrated(plan, code, found[plan, code]) for plan in PLAN_NAMES for code in ITEM_NAMES if (plan, code) in found
    ]
