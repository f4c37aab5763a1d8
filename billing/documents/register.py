"""The sales and VAT register: a row for each document and VAT treatment. Credit notes are negative."""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from billing.documents.exports import Table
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
    from xlsxwriter import Workbook

    file, rows = io.BytesIO(), list(entries(month))
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "dd/mm/yyyy"}
    with Workbook(file, options) as workbook:
        bold, money = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "#,##0.00"})
        sheets: list[tuple[str, list[str], Sequence[tuple[object, ...]]]] = [
            (_("Register"), _headings(), rows),
            (_("Totals"), _headings()[-5:], _totals(rows)),
        ]
        for title, headings, table in sheets:
            sheet = workbook.add_worksheet(title)
            sheet.set_column(0, len(headings) - 4, 16)
            sheet.set_column(len(headings) - 3, len(headings) - 1, 16, money)
            sheet.write_row(0, 0, headings, bold)
            sheet.freeze_panes(1, 0)
            for y, row in enumerate(table, start=1):
                for x, cell in enumerate(row):
                    # Left to choose, XlsxWriter takes "{=...}" for a formula whatever the options say.
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(y, x, cell)
        workbook.worksheets()[0].set_column(4, 4, 40)
    return file.getvalue()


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
