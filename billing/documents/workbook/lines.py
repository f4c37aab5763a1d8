"""The sheet of documents: each line, the VAT and the total, worked out again beside what was issued."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from billing.documents.workbook.bonuses import Earned
from billing.documents.workbook.hours import Hours
from billing.documents.workbook.sheet import EUROS, EXACT, Column, Formula, Sheet, to_the_cent
from billing.documents.workbook.totals import Shares
from billing.models import Document, Line
from billing.rules.charges import Unit
from billing.rules.money import rounded, to_cents, to_euros, vat_summaries
from curves import wording
from curves.rules.bands import ALL_HOURS


@dataclass(frozen=True)
class Recomputed:
    total_cell: str
    total_cents: int
    differing_lines: int


@dataclass(frozen=True)
class Sources:
    """The rows of the other sheets that one contract's lines refer to."""

    hours: Hours | None
    earned: Earned
    shares: Shares


def line_columns() -> list[Column]:
    return [
        Column(_("Document"), width=26),
        Column(_("Item"), width=40),
        Column(_("Period"), width=34),
        Column(f"{_('VAT')} (%)", "0.00", 8),
        Column(_("Quantity"), EXACT, 16),
        Column(_("Unit"), width=11),
        Column(f"{_('Price')} (€)", EXACT),
        Column(_("Billed before (€)"), EUROS),
        *amount_columns(),
        Column(_("Quantity as issued"), EXACT, 16),
        Column(_("Price as issued (€)"), EXACT),
        Column(_("Source of the quantity"), width=18),
    ]


def amount_columns() -> list[Column]:
    return [Column(heading, EUROS, 16) for heading in (_("Recomputed (€)"), _("Issued (€)"), _("Difference (€)"))]


def compared(formula: str, cents: int, issued_cents: int, columns: str, row: int) -> list[Formula | Decimal]:
    """The cells of `amount_columns`, the first two of which are in the two `columns`."""
    difference = Formula(f"ROUND({columns[0]}{row}-{columns[1]}{row},2)", to_euros(cents - issued_cents))
    return [Formula(formula, to_euros(cents)), to_euros(issued_cents), difference]


def write_document(sheet: Sheet, document: Document, sources: Sources) -> Recomputed:
    def close(name: str, formula: str, cents: int, issued_cents: int, vat_percent: Decimal | None = None) -> None:
        amounts = compared(formula, cents, issued_cents, "IJ", sheet.next_row)
        sheet.append(str(document), name, None, vat_percent, *[None] * 4, *amounts, bold=vat_percent is None)

    first, lines = sheet.next_row, list(document.lines.all())
    amounts_cents = [_write_line(sheet, document, line, sources) for line in lines]
    last = sheet.next_row - 1
    close(_("Taxable amount"), f"ROUND(SUM(I{first}:I{last}),2)", sum(amounts_cents), document.net_cents)
    summaries = vat_summaries(zip((line.vat_percent for line in lines), amounts_cents, strict=True))
    for vat, issued in zip(summaries, document.vat_summaries(), strict=True):
        rate = f"D{sheet.next_row}"
        formula = to_the_cent(f"SUMIF(D{first}:D{last},{rate},I{first}:I{last})*{rate}/100")
        close(_("VAT"), formula, vat.vat_cents, issued.vat_cents, vat.percent)
    row, total_cents = sheet.next_row, sum(vat.base_cents + vat.vat_cents for vat in summaries)
    close(_("Total"), f"ROUND(SUM(I{last + 1}:I{row - 1}),2)", total_cents, document.total_cents)
    sheet.append()
    differing = sum(line.amount_cents != cents for line, cents in zip(lines, amounts_cents, strict=True))
    return Recomputed(sheet.reference(f"I{row}"), total_cents, differing)


def _write_line(sheet: Sheet, document: Document, line: Line, sources: Sources) -> int:
    row = sheet.next_row
    quantity, price = _quantity(line, sources), _market_price(line, sources.hours)
    if line.quantity and (line.code, line.period) in sources.earned:
        quantity, price = sources.earned[line.code, line.period]
    exact_eur = Fraction(quantity.value if quantity else line.quantity) * Fraction(
        price.value if price else line.price_eur
    )
    cents, amount = to_cents(exact_eur) - line.previous_cents, f"{to_the_cent(f'E{row}*G{row}')}-H{row}"
    is_as_issued = _is_as_issued(quantity, line.quantity) and _is_as_issued(price, line.price_eur)
    if is_as_issued and abs(cents - line.amount_cents) == 1:
        # The amount came from exact figures, and their eight decimals fall on the other side of half a cent.
        amount, cents = f"{amount}+{to_euros(line.amount_cents - cents)}", line.amount_cents
    sheet.append(
        str(document),
        str(line),
        wording.days(line.period),
        line.vat_percent,
        quantity or line.quantity,
        line.get_unit_display(),
        price or line.price_eur,
        to_euros(line.previous_cents) if line.corrects_id else None,
        *compared(amount, cents, line.amount_cents, "IJ", row),
        line.quantity,
        line.price_eur,
        _("recomputed") if quantity else _("as issued"),
    )
    return cents


def _is_as_issued(formula: Formula | None, issued: Decimal) -> bool:
    return formula is None or rounded(Fraction(formula.value), 8) == issued


def _market_price(line: Line, hours: Hours | None) -> Formula | None:
    if line.figures.get("formula") != "pun_by_hour" or not line.quantity or not hours or not hours.cover(line.period):
        return None
    mean, spread = hours.mean_pun(line.period, line.part), Decimal(line.figures["spread"])
    return Formula(f"{mean.text}+{spread:f}", Fraction(mean.value) + Fraction(spread)) if mean else None


def _quantity(line: Line, sources: Sources) -> Formula | None:
    """None where the readings do not give it. A line that takes another back whole has no quantity to recompute."""
    if not line.quantity:
        return None
    if line.code == "fixed_fee":
        days, days_in_month = line.figures["days"], line.figures["days_in_month"]
        return Formula(f"{days:d}/{days_in_month:d}", Fraction(days, days_in_month))
    if sources.hours and sources.hours.cover(line.period):
        return _from_hours(line, sources.hours) if line.unit == Unit.MWH else None
    return _from_totals(line, sources.shares) if line.code in ("energy", "retail", "distribution") else None


def _from_totals(line: Line, shares: Shares) -> Formula | None:
    cells = [cell for days, band, cell in shares if days & line.period and line.part in ("", ALL_HOURS, band)]
    if not cells:
        return None
    text, quantity = "+".join(cell.text for cell in cells), sum(Fraction(cell.value) for cell in cells)
    return Formula(f"({text})/1000", Fraction(quantity, 1000)) if line.unit == Unit.MWH else Formula(text, quantity)


def _from_hours(line: Line, hours: Hours) -> Formula | None:
    if line.code == "energy" and line.part in hours.evidence.calendar.names:
        return hours.band_mwh(line.period, line.part)
    energy = hours.energy_mwh(line.period)
    if hours.evidence.power_limits_wh and line.code in ("energy", "energy_excess"):
        excess = hours.excess_mwh(line.period)
        within = Formula(f"{energy.text}-{excess.text}", Fraction(energy.value) - Fraction(excess.value))
        return within if line.code == "energy" else excess
    # Any other line that was billed on all of its period's energy.
    return energy if energy.value == Fraction(line.quantity) else None
