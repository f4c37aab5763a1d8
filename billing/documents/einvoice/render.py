"""An issued document as FatturaPA XML, from its frozen particulars and lines alone. It is always in Italian."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils import translation
from lxml import etree
from stdnum import iban

from billing.documents.einvoice.elements import Element, amount, figure, group, leaf, text
from billing.documents.einvoice.header import FORMAT, header
from billing.documents.einvoice.lines import detail, legal_basis
from billing.documents.vat import DOCUMENT_TYPES, treatments
from billing.models import Document, Line
from billing.rules.taxes import STAMP_DUTY, stamp_duty_cents

NAMESPACE = "http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2"


def render_xml(document: Document, lines: list[Line]) -> bytes:
    is_invoice = document.kind == Document.Kind.INVOICE
    sign = 1 if is_invoice else -1
    with translation.override("it"):
        details = [detail(document, number, line, sign) for number, line in enumerate(lines, start=1)]
    facts = group(
        "DatiGeneraliDocumento",
        leaf("TipoDocumento", DOCUMENT_TYPES[document.kind]),
        leaf("Divisa", "EUR"),
        leaf("Data", document.issued_date),
        leaf("Numero", document.number),
        _stamp_duty(lines, sign),
        leaf("ImportoTotaleDocumento", amount(sign * document.total_cents)),
    )
    body = group(
        "FatturaElettronicaBody",
        group("DatiGenerali", facts, *_originals(lines)),
        group("DatiBeniServizi", *details, *_summaries(document, lines, sign)),
        _payment(document) if is_invoice else None,
    )
    root = etree.Element(f"{{{NAMESPACE}}}FatturaElettronica", versione=FORMAT, nsmap={"p": NAMESPACE})
    root.extend([header(document), body])
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _stamp_duty(lines: list[Line], sign: int) -> Element | None:
    cents = stamp_duty_cents((line.vat_percent, sign * line.amount_cents) for line in lines if line.code != STAMP_DUTY)
    return group("DatiBollo", leaf("BolloVirtuale", "SI"), leaf("ImportoBollo", amount(cents))) if cents else None


def _originals(lines: list[Line]) -> Iterator[Element]:
    numbers: dict[Document, list[int]] = defaultdict(list)
    for number, line in enumerate(lines, start=1):
        if line.corrects:
            numbers[line.corrects].append(number)
    for original, own in numbers.items():
        yield group(
            "DatiFattureCollegate",
            *(leaf("RiferimentoNumeroLinea", number) for number in own),
            leaf("IdDocumento", original.number),
            leaf("Data", original.issued_date),
        )


def _summaries(document: Document, lines: list[Line], sign: int) -> Iterator[Element]:
    for why_untaxed, vat in treatments(lines):
        yield group(
            "DatiRiepilogo",
            leaf("AliquotaIVA", figure(vat.percent)),
            leaf("Natura", why_untaxed),
            leaf("ImponibileImporto", amount(sign * vat.base_cents)),
            leaf("Imposta", amount(sign * vat.vat_cents)),
            leaf("EsigibilitaIVA", "I" if vat.percent else None),
            leaf("RiferimentoNormativo", legal_basis(document, why_untaxed)),
        )


def _payment(document: Document) -> Element:
    """All at once (TP02), by bank transfer (MP05)."""
    supplier = document.particulars["supplier"]
    return group(
        "DatiPagamento",
        leaf("CondizioniPagamento", "TP02"),
        group(
            "DettaglioPagamento",
            leaf("Beneficiario", text(supplier["name"], 200)),
            leaf("ModalitaPagamento", "MP05"),
            leaf("DataScadenzaPagamento", document.due_date),
            leaf("ImportoPagamento", amount(document.total_cents)),
            leaf("IBAN", iban.compact(supplier["iban"])),
        ),
    )
