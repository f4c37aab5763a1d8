"""Settled scores and issued documents as plain tables. Amounts in the member's favour are negative."""

from collections.abc import Iterator
from typing import NamedTuple

from billing.models import Document, Line, Score
from billing.rules.money import to_euros
from curves.rules.units import to_kwh


class Table(NamedTuple):
    header: list[str]
    rows: Iterator[tuple[object, ...]]


def scores() -> Table:
    found = Score.objects.select_related("contract__point").order_by("contract__point__code", "span", "start_date")
    energies = ["planned_kwh", "actual_kwh", "absolute_deviation_kwh", "base_kwh"]
    rates = ["programming_rate", "regularity_rate"]
    return Table(
        ["point", "period", "start", "end", "status", "hours", "deviating_hours", *energies, *rates],
        (
            (
                *(score.contract.point.code, score.span, score.start_date, score.last_date, score.status),
                *(score.hours, score.deviating_hours),
                *map(to_kwh, (score.planned_wh, score.actual_wh, score.deviation_wh, score.base_wh)),
                *(score.programming_rate, score.regularity_rate),
            )
            for score in found.iterator()
        ),
    )


def charges() -> Table:
    found = (
        Line.objects.exclude(document__sequence=None)
        .select_related("document__contract__point")
        .defer("document__particulars")
        .order_by("document__contract__point__code", "month", "code", "pk")
    )
    return Table(
        ["point", "month", "code", "amount", "start", "end", "document"],
        (
            (
                *(line.document.contract.point.code, f"{line.month:%Y-%m}", line.code, to_euros(line.amount_cents)),
                *(line.start_date, line.last_date, line.document.number),
            )
            for line in found.iterator()
        ),
    )


def documents() -> Table:
    found = Document.objects.issued()
    return Table(
        ["number", "date", "kind", "member", "net", "vat", "total", "point", "month", "due"],
        (
            (
                *(document.number, document.issued_date, document.kind, document.particulars["member"]["code"]),
                *map(to_euros, (document.net_cents, document.vat_cents, document.total_cents)),
                *(document.particulars["point"]["code"], f"{document.month:%Y-%m}", document.due_date),
            )
            for document in found.iterator()
        ),
    )
