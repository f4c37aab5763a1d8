"""The lines of an e-invoice. `sign` is -1 on a credit note, which shows its credits as positive amounts."""

from decimal import Decimal
from fractions import Fraction

from billing.documents.einvoice.elements import Element, amount, figure, group, leaf, text
from billing.documents.vat import nature
from billing.models import Document, Line
from billing.rules.citations import OUTSIDE_VAT, UNDER_DECLARATION
from billing.rules.money import to_cents, to_euros
from curves import wording

# For documents of the first release, whose particulars hold no citations.
LEGAL_BASES = {
    UNDER_DECLARATION: "Non imponibile, art. 8, comma 1, lett. c), DPR 633/1972",
    OUTSIDE_VAT: "Escluso, art. 15, DPR 633/1972",
}
_NATURES = {UNDER_DECLARATION: "Non imponibile", OUTSIDE_VAT: "Escluso"}
_POINT_CODE_KINDS = {"electricity": "POD", "gas": "PDR"}


def detail(document: Document, number: int, line: Line, sign: int) -> Element:
    point = document.particulars["point"]
    product = _product(line)
    quantity, price_eur = product or (Decimal(1), to_euros(line.amount_cents))
    return group(
        "DettaglioLinee",
        leaf("NumeroLinea", number),
        leaf("Descrizione", text(_description(line, point["code"], shows_product=product is not None), 1000)),
        leaf("Quantita", figure(abs(quantity))),
        leaf("UnitaMisura", text(line.get_unit_display(), 10, "ascii") if product else None),
        leaf("DataInizioPeriodo", line.start_date),
        leaf("DataFinePeriodo", line.last_date),
        leaf("PrezzoUnitario", figure(sign * (-price_eur if quantity < 0 else price_eur))),
        leaf("PrezzoTotale", amount(sign * line.amount_cents)),
        leaf("AliquotaIVA", figure(line.vat_percent)),
        leaf("Natura", nature(line)),
        _datum(_POINT_CODE_KINDS.get(point["commodity"], "PUNTO"), point["code"]),
        _datum("INTENTO", line.intent_protocol, _intent_date(document, line)) if line.intent_protocol else None,
    )


def legal_basis(document: Document, why_untaxed: str) -> str | None:
    if reference := document.particulars.get("citations", {}).get(why_untaxed):
        return text(f"{_NATURES[why_untaxed]}, {reference}", 100)
    return LEGAL_BASES.get(why_untaxed)


def _product(line: Line) -> tuple[Decimal, Decimal] | None:
    """A quantity and a price that round to the line's very amount, if it has them.

    A correction's amount is a difference. It has them when only the quantity or only the price changed, and even then
    the two roundings may leave it a cent away.
    """
    quantity, price_eur = line.quantity, line.price_eur
    if line.previous_cents and price_eur == line.previous_price_eur:
        quantity -= line.previous_quantity
    elif line.previous_cents and quantity == line.previous_quantity:
        price_eur -= line.previous_price_eur
    return (quantity, price_eur) if to_cents(Fraction(quantity) * Fraction(price_eur)) == line.amount_cents else None


def _description(line: Line, point_code: str, *, shows_product: bool) -> str:
    sentences = [
        f"{text(str(line), 300)}, punto {point_code}, dal {line.start_date:%d/%m/%Y} al {line.last_date:%d/%m/%Y}"
    ]
    now = _working(line, line.quantity, line.price_eur, line.previous_cents + line.amount_cents)
    if original := line.corrects:
        before = _working(line, line.previous_quantity, line.previous_price_eur, line.previous_cents)
        sentences += [
            f"Rettifica del documento {original.number} del {original.issued_date:%d/%m/%Y}",
            f"Prima: {before if line.previous_cents else 'non fatturato'}",
            f"Ora: {now}",
            line.cause_text,
        ]
    elif not shows_product:
        sentences.append(now)
    return " ".join(f"{sentence.removesuffix('.')}." for sentence in sentences if sentence)


def _working(line: Line, quantity: Decimal, price_eur: Decimal, cents: int) -> str:
    unit = line.get_unit_display()
    return f"{wording.number(quantity)} {unit} x {wording.price(price_eur)} €/{unit} = {wording.euros(cents)}"


def _intent_date(document: Document, line: Line) -> str | None:
    """The first release noted it only among the terms, of this document or of the one that it corrects."""
    day: str | None = document.particulars.get("declarations", {}).get(line.intent_protocol)
    if day:
        return day
    for source in filter(None, (document, line.corrects)):
        terms = source.particulars["terms"]
        if terms.get("intent_protocol") == line.intent_protocol:
            return str(terms["intent_date"])
    return None


def _datum(kind: str, value: str, day: str | None = None) -> Element:
    return group(
        "AltriDatiGestionali",
        leaf("TipoDato", kind),
        leaf("RiferimentoTesto", text(value, 60)),
        leaf("RiferimentoData", day),
    )
