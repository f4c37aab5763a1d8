"""What contracts come to once they are settled, and how two such states differ.

It runs the real settlement, so a preview calls it inside a transaction that it then rolls back.
"""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime

from django.db import OperationalError, transaction
from django.db.models import Count, Q, QuerySet, Sum

from billing.models import Blocker, Contract, Document, Draw, Line, Share
from billing.rules.money import vat_summaries
from billing.rules.taxes import STAMP_DUTY
from billing.settlement.pools import has_outdated_draw
from billing.settlement.settle import last_ended_day, settle_contract, unsettled_contracts

logger = logging.getLogger(__name__)


@dataclass
class Amounts:
    """Of one contract, issued and drafted together."""

    member_id: int
    member: str
    point: str
    net_cents: dict[date, int] = field(default_factory=dict)
    """By the month that the lines are for."""
    vat_cents: int = 0
    gross_cents: dict[date, int] = field(default_factory=dict)
    issued: set[date] = field(default_factory=set)
    blocked: set[date] = field(default_factory=set)
    has_failed: bool = False


@dataclass(frozen=True)
class MonthChange:
    month: date
    before_cents: int
    after_cents: int
    is_issued: bool
    becomes_blocked: bool

    @property
    def cents(self) -> int:
        return self.after_cents - self.before_cents


@dataclass(frozen=True)
class ContractChange:
    """Amounts are before VAT, and positive where the member pays more."""

    contract_id: int
    member_id: int
    member: str
    point: str
    months: list[MonthChange]
    vat_cents: int
    has_failed: bool
    gross_cents: dict[date, tuple[int, int]] = field(default_factory=dict)
    """Each issued month that changes, if only in its VAT: before and after, with VAT."""

    @property
    def cents(self) -> int:
        return sum(month.cents for month in self.months)

    @property
    def corrected_months(self) -> set[date]:
        return {each.month for each in self.months if each.is_issued and each.cents} | self.gross_cents.keys()


def settled_amounts(contract_ids: Collection[int], now: datetime) -> dict[int, Amounts]:
    contracts = Contract.objects.filter(pk__in=contract_ids).select_related("point__member").order_by("pk")
    amounts = {each.pk: Amounts(each.point.member_id, each.point.member.name, each.point.code) for each in contracts}
    for pk, own in amounts.items():
        own.has_failed = not _settles(pk, now)
    lines = Line.objects.filter(document__contract__in=amounts).order_by().values_list("document__contract", "month")
    for pk, month, cents, issued_count in lines.annotate(Sum("amount_cents"), Count("document__sequence")):
        amounts[pk].net_cents[month] = cents
        if issued_count:
            amounts[pk].issued.add(month)
    for (pk, month), cents in gross_by_month(Line.objects.filter(document__contract__in=amounts)).items():
        amounts[pk].gross_cents[month] = cents
    documents = Document.objects.filter(contract__in=amounts).order_by().values_list("contract")
    for pk, cents in documents.annotate(Sum("vat_cents")):
        amounts[pk].vat_cents = cents
    for pk, month in Blocker.objects.filter(contract__in=amounts).values_list("contract", "month"):
        amounts[pk].blocked.add(month)
    return amounts


def gross_by_month(lines: QuerySet[Line]) -> dict[tuple[int, date], int]:
    """By contract and month, with VAT. Stamp duty belongs to a document, and is left out."""
    rows = lines.exclude(code=STAMP_DUTY).order_by().values_list("document__contract", "month", "vat_percent")
    by_month = defaultdict(list)
    for pk, month, percent, cents in rows.annotate(Sum("amount_cents")):
        by_month[pk, month].append((percent, cents))
    return {key: sum(each.base_cents + each.vat_cents for each in vat_summaries(own)) for key, own in by_month.items()}


def moved_peers(contract_ids: Collection[int], now: datetime) -> list[int]:
    """Once these are settled: the contracts whose pool has moved, and those in their pools that are yet to draw."""
    if not contract_ids:
        return []
    pools = Draw.objects.filter(contract__in=contract_ids).values("pool")
    sharing = Share.objects.filter(pool__in=pools).exclude(figures={}).values("contract__point")
    peers = unsettled_contracts(last_ended_day(now)).filter(Q(point__in=sharing) | has_outdated_draw())
    return list(peers.values_list("pk", flat=True))


def changes_between(before: Mapping[int, Amounts], after: Mapping[int, Amounts]) -> Iterator[ContractChange]:
    """Contracts that stay as they are do not appear."""
    for pk, known in sorted({**before, **after}.items()):
        nothing = Amounts(known.member_id, known.member, known.point)
        old, new = before.get(pk, nothing), after.get(pk, nothing)
        newly_blocked = new.blocked - old.blocked
        every = (
            MonthChange(
                month,
                old.net_cents.get(month, 0),
                new.net_cents.get(month, 0),
                month in old.issued,
                month in newly_blocked,
            )
            for month in sorted({*old.net_cents, *new.net_cents, *newly_blocked})
        )
        months = [month for month in every if month.cents or month.becomes_blocked]
        vat_cents = new.vat_cents - old.vat_cents
        gross = {month: (old.gross_cents.get(month, 0), new.gross_cents.get(month, 0)) for month in sorted(old.issued)}
        gross_cents = {month: pair for month, pair in gross.items() if pair[0] != pair[1]}
        if months or vat_cents or gross_cents or new.has_failed:
            yield ContractChange(
                pk, known.member_id, known.member, known.point, months, vat_cents, new.has_failed, gross_cents
            )


def _settles(contract_id: int, now: datetime) -> bool:
    try:
        with transaction.atomic():
            settle_contract(contract_id, last_ended_day(now), now)
    except OperationalError:
        raise  # It says nothing about the contract.
    except Exception:
        logger.exception("Contract %s could not be settled for a preview", contract_id)
        return False
    return True
