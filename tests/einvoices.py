"""Unsaved documents to render as e-invoices, and the official schema to hold them against."""

from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest
from django.forms import model_to_dict
from lxml import etree

from billing.documents.einvoice.render import render_xml
from billing.models import Document, Line, Supplier
from billing.rules.money import to_cents, vat_summaries

SCHEMAS = Path(__file__).parents[2] / "shared" / "fatturapa"
PROTOCOL = "25010212345678901-000001"
COMPANY = {
    "name": "Società di prova",
    "vat_number": "99900000169",
    "address": "Via di Prova 1",
    "postcode": "24100",
    "city": "Bergamo",
    "province": "BG",
}
needs_schema = pytest.mark.skipif(not SCHEMAS.exists(), reason="the FatturaPA schema is not beside the checkout")


class LocalSignatureSchema(etree.Resolver):
    def resolve(self, url, public_id, context):
        if url.endswith("xmldsig-core-schema.xsd"):
            return self.resolve_filename(str(SCHEMAS / "xmldsig-core-schema.xsd"), context)
        return None


@cache
def schema():
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalSignatureSchema())
    return etree.XMLSchema(etree.parse(SCHEMAS / "FatturaPA_FPR12_v1.2.3.xsd", parser))


def line(quantity="10", price="100", *, vat=22, **fields):
    quantity, price = Decimal(quantity), Decimal(price)
    usual = {
        "code": "energy",
        "unit": "MWh",
        "month": date(2025, 1, 1),
        "start_date": date(2025, 1, 1),
        "last_date": date(2025, 1, 31),
        "amount_cents": to_cents(quantity * price) - fields.get("previous_cents", 0),
    }
    return Line(quantity=quantity, price_eur=price, vat_percent=Decimal(vat), **usual | fields)


def original(**terms):
    return Document(pk=1, year=2025, sequence=1, issued_date=date(2025, 2, 3), particulars={"terms": terms})


def correction(old, new, **fields):
    quantity, price = map(Decimal, old)
    before = {"previous_quantity": quantity, "previous_price_eur": price, "previous_cents": to_cents(quantity * price)}
    return line(*new, **{"corrects": original()} | before | fields)


def xml_of(*lines, kind="invoice", member=None, supplier=None, terms=None):
    summaries = vat_summaries((each.vat_percent, each.amount_cents) for each in lines)
    document = Document(
        kind=kind,
        year=2025,
        sequence=7,
        issued_date=date(2025, 3, 3),
        due_date=date(2025, 4, 2),
        net_cents=sum(summary.base_cents for summary in summaries),
        vat_cents=sum(summary.vat_cents for summary in summaries),
        particulars={
            "supplier": model_to_dict(Supplier(**COMPANY | (supplier or {}))),
            "member": COMPANY | (member or {}),
            "point": {"code": "IT999E00000001", "commodity": "electricity"},
            "terms": terms or {},
        },
    )
    return render_xml(document, list(lines))


def texts(xml, path):
    return [element.text for element in etree.fromstring(xml).iterfind(f".//{path}")]
