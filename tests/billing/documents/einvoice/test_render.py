from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from billing.documents.einvoice.checks import faults
from billing.documents.einvoice.elements import text
from billing.documents.einvoice.header import serial
from billing.models import Document
from billing.rules.charges import Unit
from tests.einvoices import PROTOCOL, correction, line, needs_schema, original, schema, texts, xml_of

DECLARED = {"vat": 0, "intent_protocol": PROTOCOL}


def figures(xml):
    return list(zip(*(texts(xml, tag) for tag in ("Quantita", "PrezzoUnitario", "PrezzoTotale")), strict=True))


def test_an_invoice_is_in_italian_with_point_period_vat_and_payment():
    with translation.override("en"):
        xml = xml_of(line("12.345", "98.7"), supplier={"iban": "it60 X054 2811 1010 0000 0123 456"})
    assert texts(xml, "TipoDocumento") == ["TD01"]
    assert texts(xml, "Descrizione") == ["Energia, punto IT999E00000001, dal 01/01/2025 al 31/01/2025."]
    assert texts(xml, "AltriDatiGestionali/*") == ["POD", "IT999E00000001"]
    assert figures(xml) == [("12.345", "98.70", "1218.45")]
    assert texts(xml, "DatiRiepilogo/*") == ["22.00", "1218.45", "268.06", "I"]
    assert texts(xml, "DettaglioPagamento/*")[1:] == ["MP05", "2025-04-02", "1486.51", "IT60X0542811101000000123456"]


def test_a_deduction_has_its_sign_on_the_price():
    assert figures(xml_of(line(), line("10", "-0.362", code="loyalty")))[1] == ("10.00", "-0.362", "-3.62")


def test_a_credit_note_shows_positive_amounts_and_asks_no_payment():
    xml = xml_of(line("10", "-0.52", code="programming_week"), kind="credit_note")
    assert texts(xml, "TipoDocumento") == ["TD04"]
    assert figures(xml) == [("10.00", "0.52", "5.20")]
    assert texts(xml, "ImportoTotaleDocumento") == ["6.34"]
    assert not texts(xml, "DatiPagamento")


@pytest.mark.parametrize(
    ("old", "new", "kind", "shown"),
    [
        (("10", "100"), ("12", "100"), "invoice", ("2.00", "100.00", "200.00")),
        (("10", "100"), ("7", "100"), "credit_note", ("3.00", "100.00", "300.00")),
        (("10", "100"), ("10", "101.5"), "invoice", ("10.00", "1.50", "15.00")),
        (("10", "100"), ("11", "101"), "invoice", ("1.00", "111.00", "111.00")),
        # 1.00 became 2.01, but the change in quantity is worth 1.002.
        (("1.004", "1"), ("2.006", "1"), "invoice", ("1.00", "1.01", "1.01")),
    ],
)
def test_a_correction_multiplies_to_its_difference(old, new, kind, shown):
    assert figures(xml_of(correction(old, new), kind=kind)) == [shown]


def test_a_correction_names_the_original_both_quantities_and_the_cause():
    corrected = correction(("10", "100"), ("12.5", "100"), causes="readings")
    xml = xml_of(line(), corrected)
    assert texts(xml, "DatiFattureCollegate/*") == ["2", "2025/00001", "2025-02-03"]
    with translation.override("it"):
        cause = corrected.cause_text
    assert cause
    for part in ("documento 2025/00001 del 03/02/2025", "Prima: 10 MWh", "Ora: 12,5 MWh", text(cause, 200)):
        assert part in texts(xml, "Descrizione")[1]


def test_a_line_under_a_declaration_gives_that_declaration_and_its_date():
    earlier = "24010212345678901-000001"
    first = original(intent_protocol=earlier, intent_date="2024-01-02")
    late = correction(("1", "1"), ("2", "1"), vat=0, intent_protocol=earlier, corrects=first)
    xml = xml_of(line(**DECLARED), late, terms={"intent_protocol": PROTOCOL, "intent_date": "2025-01-02"})
    assert texts(xml, "Natura") == ["N3.5"] * 3
    intents = texts(xml, "AltriDatiGestionali[TipoDato='INTENTO']/*")
    assert intents == ["INTENTO", PROTOCOL, "2025-01-02", "INTENTO", earlier, "2024-01-02"]


@pytest.mark.parametrize(("untaxed", "stamp"), [("77.47", []), ("77.48", ["SI", "2.00"])])
def test_stamp_duty_is_declared_above_the_threshold(untaxed, stamp):
    assert texts(xml_of(line(), line("1", untaxed, **DECLARED)), "DatiBollo/*") == stamp
    assert texts(xml_of(line("1", f"-{untaxed}", **DECLARED), kind="credit_note"), "DatiBollo/*") == stamp


@pytest.mark.parametrize(
    ("member", "code", "pec"),
    [
        ({}, "0000000", []),
        ({"pec": "a@pec.example.com"}, "0000000", ["a@pec.example.com"]),
        ({"pec": "a@pec.example.com", "recipient_code": "ABC1234"}, "ABC1234", []),
    ],
)
def test_it_goes_to_the_recipient_code_or_else_the_pec(member, code, pec):
    xml = xml_of(line(), member=member)
    assert (texts(xml, "CodiceDestinatario"), texts(xml, "PECDestinatario")) == ([code], pec)


def test_text_keeps_italian_and_spells_out_the_rest():
    assert (
        text("Caffe\u0300 \u201cL\u2019Oro\u201d \u2014 5\xa0€\x00\nŠkoda 株", 80) == 'Caffè "L\'Oro" - 5 EUR Skoda ?'
    )
    assert text("m³ però", 10, "ascii") == "m3 pero"


def test_serials_do_not_repeat_across_years_or_from_a_high_first_number():
    numbers = [(year, n) for year in (2025, 2026, 2099) for n in (*range(1, 1500), *range(10**9 - 99, 10**9))]
    assert len({serial(Document(year=year, sequence=n)) for year, n in numbers}) == len(numbers)


hostile = st.text(st.characters(), max_size=30) | st.text("€<&>\x00\x85\u200b ﷺè", max_size=3).map(lambda s: s * 400)
products = st.tuples(st.decimals(-(10**4), 10**4, places=8), st.decimals(-1000, 1000, places=8))


@st.composite
def lines(draw):
    taxed = st.decimals(Decimal("0.01"), 100, places=2).map(lambda percent: {"vat": percent})
    fields = draw(taxed | st.sampled_from([{"vat": 22}, DECLARED, {"vat": 0, "code": "stamp_duty"}]))
    fields = fields | {"unit": draw(st.sampled_from(Unit) | hostile), "figures": {"label": draw(hostile)}}
    new, other = draw(products), draw(products)
    old = draw(st.sampled_from([None, other, (new[0], other[1]), (other[0], new[1])]))
    return correction(old, new, **fields) if old else line(*new, **fields)


@needs_schema
@settings(deadline=None, max_examples=80)
@given(st.lists(lines(), min_size=1, max_size=5), st.sampled_from(Document.Kind), hostile)
def test_any_document_passes_the_schema_and_the_exchange_checks(lines, kind, name):
    company = {"name": name, "address": name, "city": name, "tax_code": "99900000169"}
    member, supplier = company | {"pec": "a@pec.example.com"}, company | {"rea_number": "BG-123456"}
    terms = {"intent_protocol": PROTOCOL, "intent_date": "2025-01-02"}
    xml = xml_of(*lines, kind=kind, member=member, supplier=supplier, terms=terms)
    schema().assertValid(etree.fromstring(xml))
    assert faults(xml, lambda number: False) == []
