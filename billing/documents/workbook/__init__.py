"""A statement's Excel companion: every hour behind it, and formulas that work it out again."""

from io import BytesIO

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from xlsxwriter import Workbook

from billing.documents.render import by_contract
from billing.documents.sections.parties import point_name
from billing.documents.workbook.bonuses import bonus_columns, write_bonuses
from billing.documents.workbook.evidence import Evidence, evidence_of
from billing.documents.workbook.hours import CURVE_COLUMNS, hour_columns, write_hours
from billing.documents.workbook.lines import Recomputed, Sources, amount_columns, compared, line_columns, write_document
from billing.documents.workbook.sheet import Column, Sheet
from billing.documents.workbook.totals import total_columns, write_totals
from billing.models import Contract, Document, Statement
from curves import wording

_WARNING = {"bold": True, "font_color": "#805000", "bg_color": "#fcf2dc"}


def statement_workbook(statement: Statement) -> bytes:
    """Made afresh from today's readings, in the language of the statement."""
    issued = Document.objects.issued().filter(statement=statement)
    documents = list(issued.select_related("contract__point").prefetch_related("lines", "contract__terms"))
    file = BytesIO()
    with translation.override(documents[-1].language), Workbook(file, {"in_memory": True}) as book:
        _fill(book, statement, documents)
    return file.getvalue()


def workbook_filename(statement: Statement) -> str:
    return f"{statement.member.code}-{statement.month:%Y-%m}.xlsx"


def _fill(book: Workbook, statement: Statement, documents: list[Document]) -> None:
    contracts = by_contract(documents)
    evidence = {contract: evidence_of(contract, own) for contract, own in contracts.items()}

    summary, lines = Sheet(book, _("Summary")), Sheet(book, _("Documents"))
    lines.head(line_columns())
    recomputed = {
        document: write_document(lines, document, sources)
        for contract, sources in _write_sources(book, evidence).items()
        for document in contracts[contract]
    }

    title = _("Statement for %(month)s") % {"month": wording.month(statement.month)}
    summary.paragraph(title, {"bold": True, "font_size": 16}, height_pt=26)
    summary.paragraph(documents[-1].particulars["member"]["name"])
    corrected_hours = sum(found.corrected_hours for found in evidence.values())
    warnings = _warnings(corrected_hours, sum(each.differing_lines for each in recomputed.values()))
    for warning in warnings:
        summary.paragraph(warning, _WARNING)
    if not warnings:
        summary.paragraph(_("Every line comes out as it was issued."), {"bold": True})
    _write_totals(summary, recomputed)
    for note in _notes(has_curves=any(contract.has_curves for contract in contracts)):
        summary.paragraph(note)


def _write_sources(book: Workbook, evidence: dict[Contract, Evidence]) -> dict[Contract, Sources]:
    """A sheet is there only if some contract has rows for it."""

    def sheet(name: str, columns: list[Column], is_needed: bool) -> Sheet | None:
        if not is_needed:
            return None
        added = Sheet(book, name)
        added.head(columns)
        return added

    every, has_curves = evidence.values(), any(contract.has_curves for contract in evidence)
    bonuses = sheet(_("Bonuses"), bonus_columns([result for found in every for result in found.results]), has_curves)
    columns = hour_columns(with_pun=any(found.pun for found in every))
    hours = sheet(_("Hours"), columns, any(found.has_hours for found in every))
    totals = sheet(_("Meter totals"), total_columns(), any(found.totals for found in every))
    if hours and not has_curves:
        hours.hide(CURVE_COLUMNS)
    sources = {}
    for contract, found in evidence.items():
        rows = write_hours(hours, found) if hours and found.has_hours else None
        earned = write_bonuses(bonuses, rows) if bonuses and rows else {}
        sources[contract] = Sources(rows, earned, write_totals(totals, contract, found) if totals else [])
    return sources


def _warnings(corrected_hours: int, differing_lines: int) -> list[str]:
    corrected = ngettext(
        "The readings of %(count)s hour have been corrected since issue. This workbook has today's.",
        "The readings of %(count)s hours have been corrected since issue. This workbook has today's.",
        corrected_hours,
    )
    differing = ngettext(
        "%(count)s line now comes out differently, because readings, curves or terms have been corrected since issue."
        " A later document settles the difference.",
        "%(count)s lines now come out differently, because readings, curves or terms have been corrected since issue."
        " A later document settles the difference.",
        differing_lines,
    )
    counts = {corrected: corrected_hours, differing: differing_lines}
    return [text % {"count": wording.number(count)} for text, count in counts.items() if count]


def _write_totals(sheet: Sheet, recomputed: dict[Document, Recomputed]) -> None:
    sheet.head([Column(_("Document"), width=28), Column(_("Supply point"), width=44), *amount_columns()])
    first = sheet.next_row
    for document, again in recomputed.items():
        amounts = compared(again.total_cell, again.total_cents, document.total_cents, "CD", sheet.next_row)
        sheet.append(str(document), point_name(document.particulars), *amounts)
    row = sheet.next_row
    cents, issued_cents = (sum(each.total_cents for each in side) for side in (recomputed.values(), recomputed))
    amounts = compared(f"ROUND(SUM(C{first}:C{row - 1}),2)", cents, issued_cents, "CD", row)
    sheet.append(_("Total"), None, *amounts, bold=True)
    sheet.append()


def _notes(*, has_curves: bool) -> list[str]:
    signs = _("Negative amounts are in your favour. A correction is the new amount less what was billed before.")
    if not has_curves:
        return [signs, _("Quantities marked “as issued”, and prices without a formula, are given, not recomputed.")]
    return [
        signs,
        _("The formulas are live: change an hour, and its bonuses, lines, VAT and totals follow."),
        _("Consumption is what you pay for. Deviations are tested on a measured value, where there is one."),
        _("Carry-over, prices other than bonus rates, and quantities marked “as issued” are given, not recomputed."),
    ]
