"""Declarations of intent, from entering one to the documents issued under it."""

from collections import Counter
from datetime import date
from decimal import Decimal
from random import Random

import pytest
import time_machine
from django.core.management import call_command

from billing.accounts import journal
from billing.closing.review import review
from billing.contracts.changes import withdraw_change
from billing.contracts.declarations import choose_vat, enter_declaration
from billing.contracts.editing import renewal_terms, set_terms
from billing.documents import files
from billing.documents.holds import expiring, holds
from billing.documents.issue import issue_month, ready_drafts
from billing.documents.sections.taxes import legal_notes
from billing.models import Citation, Declaration, Document, Line
from curves.refusals import Refusal
from curves.rules.clock import Period, local_date
from portal.book.parties import store_declaration
from portal.book.stock import Stock
from tests.builders import make_contract, make_point, make_supplier, meter, rome, settle

pytestmark = pytest.mark.django_db

OCTOBER, NOVEMBER, DECEMBER = (Period.month_of(date(2026, month, 1)) for month in (10, 11, 12))
FIRST, SECOND = (f"{number:017}-000001" for number in (1, 2))
IN_DECEMBER, IN_JANUARY = rome("2026-12-04"), rome("2027-01-05")
# 720 hours of 400 kWh, at 60 euros a MWh, and a fee of 1,000.
NOVEMBER_EUR = Decimal(18_280)


def supplied(member=None, months=(NOVEMBER,), **terms):
    contract = make_contract(make_point(member), months[0].start, months[-1].last_day, energy_price=60, **terms)
    for month in months:
        meter(contract.point, month)
    return contract


def exporter(ceiling_eur=None, **options):
    contract = supplied(**options)
    enter_declaration(contract.point.member, 2026, FIRST, date(2026, 1, 2), ceiling_eur)
    return contract


def invoice():
    return Document.objects.issued().filter(kind="invoice").last()


def protocols(document):
    return set(document.lines.exclude(code="stamp_duty").values_list("intent_protocol", flat=True))


def causes(now):
    return [hold.cause for hold in holds(ready_drafts(DECEMBER.last_day), local_date(now))]


def test_a_draft_of_december_issued_in_january_needs_the_new_years():
    member = exporter().point.member
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    assert not causes(IN_DECEMBER)
    with pytest.raises(Refusal, match="No declaration of intent covers"):
        settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)
    enter_declaration(member, 2027, SECOND, date(2026, 12, 20))
    # Settled in December once more, so that only the day has changed by the time of issue.
    settle(NOVEMBER.last_day, now=rome("2026-12-21"))
    settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)
    assert (protocols(invoice()), invoice().vat_cents) == ({SECOND}, 0)
    xml = files.document_xml(invoice()).decode()
    assert "Non imponibile, art. 45, comma 1, lett. d), D.Lgs. 10/2026" in xml
    assert "Escluso, art. 29, comma 1, D.Lgs. 10/2026" in xml
    assert "<RiferimentoData>2026-12-20<" in xml


def test_choosing_vat_releases_a_draft_and_a_year_of_it_ends_the_holds():
    member = exporter().point.member
    choose_vat(member, IN_JANUARY)
    settle(NOVEMBER.last_day, now=IN_JANUARY)
    assert not causes(IN_JANUARY) + causes(rome("2028-01-05"))
    settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)
    assert (protocols(invoice()), invoice().vat_cents) == ({""}, NOVEMBER_EUR * 22)
    with pytest.raises(Refusal, match="already billed with VAT"):
        choose_vat(member, IN_JANUARY)


def test_a_ceiling_may_be_reached_but_not_passed_by_a_members_contracts_together():
    supplied(exporter(2 * NOVEMBER_EUR - Decimal("0.01")).point.member)
    with pytest.raises(Refusal, match="would pass the ceiling"):
        settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    assert not Document.objects.issued()
    Declaration.objects.update(ceiling_eur=2 * NOVEMBER_EUR)
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    credited_cents = sum(each.net_cents for each in Document.objects.filter(kind="credit_note"))
    assert Declaration.objects.with_use().get().left_cents == -credited_cents


def test_what_was_issued_counts_against_the_ceiling_of_the_next_month():
    member = exporter(NOVEMBER_EUR + 1000, months=(OCTOBER, NOVEMBER)).point.member
    make_supplier()
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    assert len(causes(IN_DECEMBER)) == 1
    assert issue_month(member.pk, OCTOBER.start, IN_DECEMBER)
    with pytest.raises(Refusal, match="Enter another, or choose VAT"):
        issue_month(member.pk, NOVEMBER.start, IN_DECEMBER)
    enter_declaration(member, 2026, SECOND, date(2026, 12, 3))
    issue_month(member.pk, NOVEMBER.start, IN_DECEMBER)
    assert protocols(invoice()) == {SECOND}


def test_a_credit_note_keeps_the_declaration_and_the_law_of_its_original():
    contract = exporter()
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    meter(contract.point, NOVEMBER, 399)
    settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)
    note = Document.objects.get(year=2027, kind="credit_note")
    assert protocols(note) == {FIRST}
    assert b"Non imponibile, art. 8, comma 1, lett. c), DPR 633/1972" in files.document_xml(note)


@pytest.mark.parametrize(("hourly_kwh", "is_stamped"), [(399, False), (398, True)])
def test_a_credit_notes_pdf_states_the_stamp_duty_that_its_e_invoice_declares(hourly_kwh, is_stamped):
    """A kWh less in each hour is 43.20 euros, and the stamp is due above 77.47."""
    contract = exporter()
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    meter(contract.point, NOVEMBER, hourly_kwh)
    settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)
    note = Document.objects.get(year=2027, kind="credit_note")
    assert (b"DatiBollo" in files.document_xml(note)) == is_stamped
    assert any("Stamp duty" in each for each in legal_notes(note, note.particulars)) == is_stamped


def test_a_correction_that_would_pass_its_originals_ceiling_is_held():
    contract = exporter(NOVEMBER_EUR)
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    meter(contract.point, NOVEMBER, 500)
    with pytest.raises(Refusal, match="until that ceiling is raised"):
        settle(NOVEMBER.last_day, issue=True, now=IN_JANUARY)


def test_a_citation_that_staff_enter_reaches_only_later_documents():
    exporter()
    Citation.objects.create(subject="N3.5", start_date=date(2026, 12, 1), reference="art. 1, L. 1/2026")
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    Citation.objects.update(reference="art. 2")
    assert b"Non imponibile, art. 1, L. 1/2026" in files.document_xml(invoice())


def test_staff_see_the_built_in_citations(client, staff):
    client.force_login(staff)
    assert "art. 29, comma 1, D.Lgs. 10/2026" in client.get("/admin/billing/citation/").text


def test_a_books_declaration_is_stored_once():
    member = supplied().point.member
    entry = {"member": member.code, "year": 2027, "protocol": FIRST, "date": date(2026, 12, 1), "ceiling": 5000}
    assert [store_declaration(entry | {"used_elsewhere": 20}, Stock(), IN_DECEMBER) for _ in range(2)] == [True, False]
    assert Declaration.objects.with_use().get().left_cents == 498_000


def test_terms_enter_a_declaration_for_their_dates_year_which_no_renewal_copies():
    contract = supplied(months=(OCTOBER, NOVEMBER), intent_protocol=FIRST, intent_date="2026-01-02")
    assert list(Declaration.objects.values_list("year", "protocol", "last_date")) == [(2026, FIRST, None)]
    renewed = renewal_terms(contract)
    assert (renewed.intent_protocol, renewed.intent_date) == ("", None)
    set_terms(contract, NOVEMBER.start, renewed.model_dump())
    assert Declaration.objects.get().last_date == OCTOBER.last_day


def test_withdrawing_the_change_of_terms_that_ended_a_declaration_brings_it_back():
    contract = supplied(months=(OCTOBER, NOVEMBER), intent_protocol=FIRST, intent_date="2026-01-02")
    set_terms(contract, NOVEMBER.start, renewal_terms(contract).model_dump())
    withdraw_change(contract, NOVEMBER.start, "Entered on the wrong contract")
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    assert protocols(invoice()) == {FIRST}


def test_what_was_billed_without_vat_after_its_declarations_year_is_not_billed_again():
    contract = exporter()
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    issued = Document.objects.count()
    # As the migration leaves a declaration that the first release never let expire.
    declaration = Declaration.objects.get()
    declaration.year, declaration.declared_date = 2025, date(2025, 1, 2)
    declaration.save()
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    choose_vat(contract.point.member, IN_DECEMBER)
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    enter_declaration(contract.point.member, 2026, SECOND, date(2026, 12, 1))
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    assert Document.objects.count() == issued


def test_an_invoice_with_an_exempt_month_and_a_taxed_correction_is_booked_as_both():
    contract = supplied(months=(OCTOBER, NOVEMBER))
    settle(OCTOBER.last_day, issue=True, now=rome("2026-11-04"))
    enter_declaration(contract.point.member, 2026, FIRST, date(2026, 12, 1), NOVEMBER_EUR)
    meter(contract.point, OCTOBER, 401)
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    booked = Counter()
    for row in journal.rows(DECEMBER.start):
        if row.entry == str(invoice()):
            booked[row.vat_percent, row.nature] += row.credit - row.debit
    # One more kWh in each of October's 745 hours is 44.70 euros, and 9.83 of VAT.
    taxed = Decimal("54.53")
    assert booked == {(0, "N3.5"): NOVEMBER_EUR, (0, "N1"): 2, (22, ""): taxed, (None, ""): -NOVEMBER_EUR - 2 - taxed}


@pytest.mark.parametrize(
    ("year", "protocol", "cause"),
    [(2026, FIRST, "already has"), (2026, "12-3", "17 digits"), (2025, SECOND, "year of its date")],
)
def test_a_wrong_declaration_is_refused(year, protocol, cause):
    with pytest.raises(Refusal, match=cause):
        enter_declaration(exporter().point.member, year, protocol, date(2026, 3, 1))


def test_december_reminds_of_exporters_until_next_years_is_entered():
    member = exporter().point.member
    assert [expiring(Declaration.objects.all(), month.start).count() for month in (NOVEMBER, DECEMBER)] == [0, 1]
    enter_declaration(member, 2027, SECOND, DECEMBER.start)
    assert not expiring(Declaration.objects.all(), DECEMBER.start)


@time_machine.travel(IN_JANUARY)
def test_the_command_the_close_and_today_name_a_held_member(client, staff, capsys):
    client.force_login(staff)
    member = exporter().point.member
    supplied()
    make_supplier()
    call_command("settle", "--issue")
    assert f"{member.code} 2026-11 is held. No declaration" in "".join(capsys.readouterr())
    assert {each.member == member for each in Document.objects.issued()} == {False}
    assert "Choose VAT" in client.get("/admin/billing/document/close/?month=2026-11-01").text
    assert "Exporters whose drafts are held" in client.get("/admin/").text


@pytest.mark.parametrize(("today", "is_marked"), [(date(2028, 11, 1), False), (date(2028, 12, 1), True)])
def test_the_close_marks_a_correction_that_reaches_back_over_two_years(today, is_marked):
    contract = supplied()
    settle(NOVEMBER.last_day, issue=True, now=IN_DECEMBER)
    meter(contract.point, NOVEMBER, 401)
    settle(NOVEMBER.last_day, now=IN_JANUARY)
    (member,) = review(NOVEMBER.start, today)
    assert any(draft.may_be_time_barred for draft in member.drafts) == is_marked


@pytest.mark.parametrize("seed", range(6))
def test_whatever_happens_to_declarations_each_month_keeps_its_treatment_and_adds_up(seed):
    chance, months = Random(seed), (OCTOBER, NOVEMBER, DECEMBER)
    contract = supplied(months=months)
    member, treated = contract.point.member, {}
    days = ("2026-11-04", "2026-11-20", "2026-12-04", "2026-12-20", "2027-01-05", "2027-01-20", "2027-02-03")
    for serial, now in enumerate(map(rome, days)):
        today = local_date(now)
        if chance.random() < 0.6:
            expected = enter_declaration(member, today.year, f"{serial:017}-000001", today).protocol
        else:
            Declaration.objects.filter(member=member).update(last_date=date(2026, 1, 1))
            expected = choose_vat(member, now).protocol
        settle(DECEMBER.last_day, now=now)
        assert not Line.objects.filter(document__sequence=None).exclude(corrects=None)
        meter(contract.point, Period.day_of(chance.choice(contract.period.days())), chance.choice([0, 250, 1300]))
        settle(DECEMBER.last_day, issue=True, now=now)
        treated |= {month.start: expected for month in months if month.last_day < today and month.start not in treated}

    issued = Counter()
    for line in Line.objects.exclude(code="stamp_duty"):
        assert (line.intent_protocol, line.vat_percent) == (treated[line.month], 0 if treated[line.month] else 22)
        issued[line.key] += line.amount_cents
    due = {charge.key: charge.amount_cents for charge in contract.charges.exclude(amount_cents=0)}
    assert {key: cents for key, cents in issued.items() if cents} == due
