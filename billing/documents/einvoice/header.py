"""Who sends an e-invoice, and to whom."""

from string import ascii_uppercase, digits
from typing import Any

from billing.documents.einvoice.elements import Element, group, leaf, text
from billing.models import Document, Supplier

FORMAT = "FPR12"
NO_RECIPIENT_CODE = "0000000"
_ALPHABET = digits + ascii_uppercase
_SERIAL_LENGTH = 5
_SERIALS_A_YEAR = len(_ALPHABET) ** _SERIAL_LENGTH // 100


def serial(document: Document) -> str:
    """Five characters from the document's number, which differ for a century at up to 604,661 documents a year."""
    if document.year is None or document.sequence is None:
        raise ValueError("A draft has no e-invoice.")
    number = document.year % 100 * _SERIALS_A_YEAR + document.sequence % _SERIALS_A_YEAR
    base = len(_ALPHABET)
    return "".join(_ALPHABET[number // base**place % base] for place in reversed(range(_SERIAL_LENGTH)))


def header(document: Document) -> Element:
    supplier, member = document.particulars["supplier"], document.particulars["member"]
    recipient_code = member.get("recipient_code") or NO_RECIPIENT_CODE
    regime = supplier.get("tax_regime", Supplier.TaxRegime.ORDINARY)
    return group(
        "FatturaElettronicaHeader",
        group(
            "DatiTrasmissione",
            _italian_id("IdTrasmittente", supplier.get("tax_code") or supplier["vat_number"]),
            leaf("ProgressivoInvio", serial(document)),
            leaf("FormatoTrasmissione", FORMAT),
            leaf("CodiceDestinatario", recipient_code),
            leaf("PECDestinatario", member.get("pec") if recipient_code == NO_RECIPIENT_CODE else None),
        ),
        group(
            "CedentePrestatore",
            _identity(supplier, leaf("RegimeFiscale", regime)),
            _office(supplier),
            _registration(supplier),
        ),
        group("CessionarioCommittente", _identity(member), _office(member)),
    )


def _italian_id(tag: str, code: str) -> Element:
    return group(tag, leaf("IdPaese", "IT"), leaf("IdCodice", code))


def _identity(company: dict[str, Any], *more: Element | None) -> Element:
    return group(
        "DatiAnagrafici",
        _italian_id("IdFiscaleIVA", company["vat_number"]),
        leaf("CodiceFiscale", company.get("tax_code")),
        group("Anagrafica", leaf("Denominazione", text(company["name"], 80))),
        *more,
    )


def _office(company: dict[str, Any]) -> Element:
    return group(
        "Sede",
        leaf("Indirizzo", text(company["address"], 60)),
        leaf("CAP", company["postcode"]),
        leaf("Comune", text(company["city"], 60)),
        leaf("Provincia", company["province"]),
        leaf("Nazione", "IT"),
    )


def _registration(supplier: dict[str, Any]) -> Element | None:
    if not supplier.get("rea_number"):
        return None
    province, number = supplier["rea_number"].split("-")
    return group(
        "IscrizioneREA",
        leaf("Ufficio", province),
        leaf("NumeroREA", number),
        leaf("StatoLiquidazione", "LS" if supplier["in_liquidation"] else "LN"),
    )
