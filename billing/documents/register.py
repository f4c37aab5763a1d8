"""The sales and VAT register: a row for each document and VAT treatment. Credit notes are negative."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from billing.documents.exports import Table
from billing.documents.sheets import MONEY, Column, Sheet, xlsx
from billing.documents.vat import DOCUMENT_TYPES, treatments
from billing.models import Document, Line
from billing.models.documents import DocumentQuerySet
from billing.rules.money import to_euros
from curves.rules.clock import Period
from curves.spreadsheets import as_local_text, local_csv


class Entry(NamedTuple):
    number: str
    date: date | None
    type: str
    member: str
    name: str
    vat_number: str
    point: str
    vat_percent: Decimal
    nature: str
    net: Decimal
    vat: Decimal
    total: Decimal


def issued_in(month: date) -> DocumentQuerySet:
    """By date of issue, which is what VAT goes by, not by the month supplied."""
    return Document.objects.issued().filter(issued_date__range=(month, Period.month_of(month).last_day))


def entries(month: date) -> Iterator[Entry]:
    lines = Line.objects.only("document", "code", "vat_percent", "intent_protocol", "amount_cents", "figures")
    for document in issued_in(month).prefetch_related(Prefetch("lines", lines)).iterator(chunk_size=500):
        member, point = document.particulars["member"], document.particulars["point"]
        for why_untaxed, vat in treatments(document.lines.all()):
            yield Entry(
                number=document.number,
                date=document.issued_date,
                type=DOCUMENT_TYPES[document.kind],
                member=member["code"],
                name=member["name"],
                vat_number=member["vat_number"],
                point=point["code"],
                vat_percent=vat.percent,
                nature=why_untaxed,
                net=to_euros(vat.base_cents),
                vat=to_euros(vat.vat_cents),
                total=to_euros(vat.base_cents + vat.vat_cents),
            )


def register(month: date) -> Table:
    return Table(list(Entry._fields), entries(month))


def register_csv(month: date) -> bytes:
    """As a spreadsheet in the reader's language expects it."""
    return local_csv(_headings(), (map(as_local_text, entry) for entry in entries(month))).encode("utf-8-sig")


def register_xlsx(month: date) -> bytes:
    """With a second sheet of totals by rate and nature."""
    rows, columns = list(entries(month)), [Column(heading) for heading in _headings()]
    columns[4] = columns[4]._replace(width=40)
    columns[-3:] = [column._replace(format=MONEY) for column in columns[-3:]]
    return xlsx([Sheet(_("Register"), columns, rows), Sheet(_("Totals"), columns[-5:], _totals(rows))])


def _totals(rows: list[Entry]) -> list[tuple[object, ...]]:
    def sums(own: list[Entry]) -> tuple[object, ...]:
        return sum(row.net for row in own), sum(row.vat for row in own), sum(row.total for row in own)

    groups = defaultdict(list)
    for row in rows:
        groups[row.vat_percent, row.nature].append(row)
    return [*((*treatment, *sums(own)) for treatment, own in sorted(groups.items())), (_("Total"), "", *sums(rows))]


def _headings() -> list[str]:
    return [
        *(_("Document"), _("Date"), _("Type"), _("Code"), _("Member"), _("VAT number"), _("Supply point")),
        *(_("VAT rate"), _("Nature"), _("Taxable amount"), _("VAT"), _("Total")),
    ]
