"""What the exchange system (SdI) rejects beyond the schema, checked on the file as written.

It allows a cent or more on its sums. None is allowed here.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext_lazy as _
from lxml import etree

from billing.documents.einvoice.elements import Element
from billing.rules.money import rounded

# By the exchange system's own codes, but for the last.
FAULTS = {
    "00400": _("A line without VAT does not say why it bears none."),
    "00401": _("A line with VAT says that it bears none."),
    "00404": _("Another document has the same number."),
    "00418": _("It is dated before a document that it corrects."),
    "00419": _("A VAT rate has no summary."),
    "00421": _("The VAT is not the taxable amount times the rate."),
    "00422": _("A taxable amount is not the sum of its lines."),
    "00423": _("A line's total is not its quantity times its price."),
    "00425": _("Its number has no digit."),
    "00427": _("The recipient code does not have 7 characters."),
    "total": _("Its total is not the sum of taxable amounts and VAT."),
}


def faults(xml: bytes, is_taken: Callable[[str], bool]) -> list[str]:
    """The keys of FAULTS that apply. `is_taken` says whether another document has a number."""
    root = etree.fromstring(xml)
    return sorted({*_heading_faults(root, is_taken), *_line_faults(root), *_summary_faults(root)})


def _heading_faults(root: Element, is_taken: Callable[[str], bool]) -> Iterator[str]:
    number, day = _text(root, ".//DatiGeneraliDocumento/Numero"), _text(root, ".//DatiGeneraliDocumento/Data")
    if is_taken(number):
        yield "00404"
    if any(_text(original, "Data") > day for original in root.iter("DatiFattureCollegate")):
        yield "00418"
    if not any(character.isdigit() for character in number):
        yield "00425"
    if len(_text(root, ".//CodiceDestinatario")) != 7:
        yield "00427"


def _line_faults(root: Element) -> Iterator[str]:
    for line in root.iter("DettaglioLinee"):
        percent, nature = _treatment(line)
        if not percent and not nature:
            yield "00400"
        if percent and nature:
            yield "00401"
        if rounded(_number(line, "Quantita") * _number(line, "PrezzoUnitario"), 2) != _number(line, "PrezzoTotale"):
            yield "00423"


def _summary_faults(root: Element) -> Iterator[str]:
    bases: dict[tuple[Fraction, str], Fraction] = defaultdict(Fraction)
    for line in root.iter("DettaglioLinee"):
        bases[_treatment(line)] += _number(line, "PrezzoTotale")
    total = Fraction()
    for summary in root.iter("DatiRiepilogo"):
        base, vat = _number(summary, "ImponibileImporto"), _number(summary, "Imposta")
        total += base + vat
        if rounded(base * _number(summary, "AliquotaIVA") / 100, 2) != vat:
            yield "00421"
        if bases.pop(_treatment(summary), 0) != base:
            yield "00422"
    if bases:
        yield "00419"
    if total != _number(root, ".//ImportoTotaleDocumento"):
        yield "total"


def _treatment(element: Element) -> tuple[Fraction, str]:
    return _number(element, "AliquotaIVA"), _text(element, "Natura")


def _text(element: Element, path: str) -> str:
    return element.findtext(path) or ""


def _number(element: Element, path: str) -> Fraction:
    return Fraction(Decimal(_text(element, path)))
