"""January 2025 at 400 kWh an hour is 297.6 MWh: 17,856 euro at 60, and a fee of 1,000.

On plan it earns 1.29 on 48 + 3 x 67.2 MWh of weeks and 0.77 on the month: 551.12 euro, line by line.
"""

import re
from datetime import date
from io import BytesIO

import numpy as np
import pytest
from django.conf import settings
from django.utils import translation
from pypdf import PdfReader

from billing.contracts.editing import set_terms
from billing.documents.files import document_pdf, statement_pdf
from billing.documents.sections.charts import HEIGHT, HOUR_WIDTH, daily_chart, hourly_chart
from billing.documents.sections.document import document_section
from billing.documents.typeset import TEMPLATES, typeset
from billing.models import Document, Statement
from curves.models import Member, SupplyPoint
from curves.planning.plan import compare_with_plan
from curves.readings.series import read_series
from curves.rules.clock import Period
from curves.rules.readings import Quality
from tests.builders import make_contract, make_member, make_point, make_supplier, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY, FEBRUARY = Period.month_of(date(2025, 1, 1)), Period.month_of(date(2025, 2, 1))


def bill(member=None, hourly_kwh=400, **terms):
    point = make_contract(make_point(member or make_member(language="en"), name="Foundry"), **terms).point
    meter(point, JANUARY, hourly_kwh)
    settle(JANUARY.last_day, issue=True, now=rome("2025-02-03 09:00"))
    return point


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def statement_pages(month=JANUARY):
    return pages(statement_pdf(Statement.objects.get(month=month.start)))


def assert_says(page, *phrases):
    assert [phrase for phrase in phrases if phrase not in page] == [], page


def test_a_statement_has_front_page_documents_terms_bonuses_and_chart():
    make_supplier(iban="IT60X0542811101000000123456")
    bill()
    front, invoice, credit_note, contract, chart = statement_pages()
    assert_says(
        front, "Amount to pay €22,331.95", "Due date 5 March 2025", "IT60 X054 2811 1010 0000 0123 456", "1 / 5"
    )
    assert_says(invoice, "297.6 MWh 60.00 €/MWh €17,856.00", "VAT at 22% on €18,856.00 €4,148.32", "€23,004.32")
    assert_says(credit_note, "6–12 January 2025", "tier up to 2.", "67.2 MWh 0.52 €/MWh €34.94", "credited €672.37")
    assert "−" not in credit_note
    assert_says(front, "Energy and fixed fee €18,856.00 Bonuses −€551.12 VAT €4,027.07")
    assert_says(contract, "60.00 €/MWh", "≤ 2 h: 0.52", "Week 6–12 January 2025 0 0.00% 67.200 0.52 0.77 €86.68")
    assert "corrected" not in contract
    assert_says(chart, "297.600 MWh", "0 / 744", "Feb 24", "Total " + "– " * 11 + "297.6")


def test_the_members_language_wins_over_the_readers():
    bill(make_member(language="it"))
    with translation.override("en"):
        front, invoice, *_ = statement_pages()
    assert_says(front, "Estratto conto", "22.331,95 €", "5 marzo 2025")
    assert_says(invoice, "Fattura 2025/00001", "297,6 MWh")


def test_an_issued_document_ignores_later_changes_to_the_parties():
    bill(make_member(name="Old Name", language="en"))
    Member.objects.update(name="Changed", address="Changed", language="it")
    SupplyPoint.objects.update(name="Changed")
    make_supplier(name="Changed")
    (invoice,) = pages(document_pdf(Document.objects.get(kind="invoice")))
    assert_says(invoice, "Invoice", "Old Name", "Foundry", "Energia Test", "How to pay")
    assert "Changed" not in invoice + "".join(statement_pages())


def test_names_stay_text():
    name = 'Società #panic("è") *Ø* $x$ <b>'
    bill(make_member(name=name))
    assert name in statement_pages()[0]


def test_several_points_each_have_their_chart_and_share_one_amount():
    member = make_member(language="en")
    first, second = bill(member), bill(member, payment_days=10)
    front, *_, first_chart, _, second_chart = statement_pages()
    assert_says(front, "€44,663.90", "First due date 13 February 2025")
    assert_says(first_chart, first.code, "Day by day")
    assert_says(second_chart, second.code, "Day by day")


def test_a_correction_names_the_original_and_shows_old_and_new():
    point = bill()
    meter(point, JANUARY, 390, at=rome("2025-02-20 09:00"))
    meter(point, FEBRUARY)
    settle(FEBRUARY.last_day, issue=True, now=rome("2025-03-03 09:00"))
    front, *others = statement_pages(FEBRUARY)
    invoice, _, credit_note = " ".join(others).partition("Invoice total")
    assert "Corrections to earlier documents" in front
    assert_says(
        credit_note,
        "Corrects: Invoice 2025/00001 of 3 February 2025.",
        "22% €446.40",
        "Previously 297.6 MWh 60.00 €/MWh €17,856.00",
        "Recalculated 290.16 MWh 60.00 €/MWh €17,409.60",
    )
    assert_says(invoice, "Corrects: Credit note 2025/00002", "Recalculated 65.52 MWh 0.52 €/MWh €34.07")


def test_a_statement_set_again_keeps_the_earlier_documents_and_their_terms():
    point = bill()
    invoice = Document.objects.get(kind="invoice")
    own_pdf, before = document_pdf(invoice), statement_pages()
    meter(point, JANUARY, 410, at=rome("2025-02-20 09:00"))
    set_terms(invoice.contract, JANUARY.start, {"max_power_kw": 1000, "energy_price": 61, "monthly_fee": 1000})
    settle(JANUARY.last_day, issue=True, now=rome("2025-02-21 09:00"))
    after = statement_pages()
    assert [page.partition("Statement for")[0] for page in after[1:3]] == [
        page.partition("Statement for")[0] for page in before[1:3]
    ]
    assert_says(" ".join(after), "Energy price 60.00 €/MWh", "Energy price 61.00 €/MWh")
    assert "corrected since" not in " ".join(after)
    assert document_pdf(invoice) == own_pdf


def test_readings_corrected_but_not_yet_billed_are_told_apart_from_what_was_issued():
    meter(bill(), JANUARY, 410, at=rome("2025-02-20 09:00"))
    settle(JANUARY.last_day, now=rome("2025-02-21 09:00"))
    assert_says(statement_pages()[3], "68.880 0.52 0.77 €86.68", "scores have been corrected", "billed 297.6 MWh")


def test_bands_keep_measured_and_estimated_apart():
    point = make_contract(make_point(make_member(language="en"))).point
    meter(point, JANUARY)
    meter(point, Period.day_of(date(2025, 1, 2)), quality=Quality.ESTIMATED)
    settle(JANUARY.last_day, issue=True)
    # 21 working days have 11 hours of F1 each, and one of them is estimated.
    assert_says(statement_pages()[3], "F1 88,000.000 4,400.000 92,400.000", "Total 288,000.000 9,600.000 297,600.000")


def test_an_exporters_invoice_names_the_declaration_and_the_stamp_duty():
    protocol = "25010112345678901-000001"
    member = make_member(language="it", tax_code="08880001016", recipient_code="ABC1234")
    bill(member, intent_protocol=protocol, intent_date="2025-01-02")
    (invoice,) = pages(document_pdf(Document.objects.get(kind="invoice")))
    assert_says(invoice, "N3.5 297,6 MWh", protocol, "2 gennaio 2025", "633/1972", "assolta in modo virtuale")
    assert_says(invoice, "Codice fiscale 08880001016", "Codice destinatario ABC1234")


def test_a_statement_in_the_members_favour_asks_for_no_payment():
    bill(energy_price=0, monthly_fee=0)
    front = statement_pages()[0]
    assert_says(front, "In your favour €672.37", "Nothing to pay")
    assert "How to pay" not in front


def test_a_bonus_after_start_up_shows_what_was_carried_over():
    point = bill(startup_months=1)
    assert "Month 1–31 January 2025 0 0.00% Start-up" in statement_pages()[-2]
    meter(point, FEBRUARY)
    settle(FEBRUARY.last_day, issue=True, now=rome("2025-03-03 09:00"))
    # January's 297.6 MWh over the eleven months left.
    assert "Base: 268.8 MWh of the period and 27.054545 MWh carried over." in statement_pages(FEBRUARY)[2]


def test_a_point_without_a_curve_says_so_in_place_of_its_chart():
    bill(typical_kwh=None)
    assert "No curve is in force on 1 January 2025." in statement_pages()[-1]


def test_charts_mark_a_deviating_hour_and_never_draw_a_gap_as_zero(contract):
    hourly_kwh = np.full(JANUARY.hour_count, 400)
    hourly_kwh[3] = 800
    meter(contract.point, JANUARY, hourly_kwh, skip=[24])
    hours = compare_with_plan(contract, read_series(contract.point, JANUARY))
    first, second, *_ = daily_chart(hours)["days"]
    assert (first["deviating"], first["energy"], first["plan"], second["energy"]) == (1, 1, 0.96, None)
    week = hourly_chart(hours)["weeks"][0]
    wednesday_at_three, thursday = 51 * HOUR_WIDTH, 72 * HOUR_WIDTH
    assert week["deviation"] == f"M{wednesday_at_three} {HEIGHT // 2}V0h{HOUR_WIDTH}V{HEIGHT // 2}z"
    assert week["gap"].startswith(f"M{thursday} ")
    assert week["consumption"].count("M") == 2


def test_the_totals_and_how_to_pay_never_stand_on_a_page_without_a_line():
    bill()
    invoice = Document.objects.get(kind="invoice")
    with translation.override("en"):
        section = document_section(invoice, invoice.particulars, alone=True)
        sections = [section | {"lines": section["lines"][:1] * count} for count in range(22, 32)]
        documents = [pages(typeset([each], title="", author="")) for each in sections]
    assert {len(document) for document in documents} == {1, 2}
    for document in documents:
        assert_says(document[-1], "297.6 MWh", "Invoice total", "How to pay")


def test_paper_has_the_colours_of_the_site():
    tokens = (settings.STATICFILES_DIRS[0] / "css/tokens.css").read_text()
    site = dict(re.findall(r"--([\w-]+): light-dark\((#\w+)", tokens))
    paper = dict(re.findall(r'([\w-]+): rgb\("(#\w+)"\)', (TEMPLATES / "theme.typ").read_text()))
    assert "deviation" in paper
    assert paper == {name: site[name] for name in paper}


def test_an_irregularity_just_beyond_a_tier_is_not_printed_as_on_its_limit():
    # 20.016 kWh above a plan of 400 is 5.004 per cent.
    bill(hourly_kwh=420.016)
    text = " ".join(statement_pages())
    assert_says(text, "Irregularity 5.01%: tier up to 10%")
    assert "5.00%" not in text


def test_a_bill_keeps_the_address_that_its_point_had_when_it_was_issued():
    point = bill()
    SupplyPoint.objects.update(address="Via del Forno 3", postcode="23900", city="Lecco", province="LC")
    meter(point, FEBRUARY)
    settle(FEBRUARY.last_day, issue=True, now=rome("2025-03-03 09:00"))
    SupplyPoint.objects.update(address="Via Nuova 9")
    first, second = (pages(document_pdf(each))[0] for each in Document.objects.issued().filter(kind="invoice"))
    assert "Lecco" not in first
    assert "Via del Forno 3, 23900 Lecco (LC)" in second
