from datetime import date
from io import BytesIO

import pytest
import xlsxwriter
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from billing.accounts.balances import balances, overdue_members
from billing.accounts.imports import import_payments
from billing.accounts.ledger import ledger_of
from billing.accounts.payment_files import read_payments
from billing.accounts.payments import record_payment, record_refund, reverse_payment
from billing.models import Payment
from curves.refusals import Refusal
from tests.accounts import issued
from tests.builders import make_contract, make_member, rome

TODAY = date(2025, 3, 20)


@pytest.fixture
def signed(staff):
    return {"by": staff, "now": rome("2025-03-20 10:00")}


@pytest.fixture
def member(point):
    return point.member


@pytest.fixture
def load(signed):
    return lambda *rows: import_payments(
        read_payments("\n".join(["Data;Importo (€);Causale;Partita IVA", *rows]).encode(), "bank.csv"), **signed
    )


def test_a_statement_goes_from_due_to_part_paid_to_overdue_to_paid(contract, member, signed):
    invoice, _note = issued(contract, 2, 1000), issued(contract, 2, -100)

    def status(day):
        return ledger_of(member.pk, date(2025, 4, day)).status_of(invoice.statement_id)

    assert status(5) == "due"
    record_payment(member, TODAY, 400, **signed)
    assert (status(5), status(6)) == ("part_paid", "overdue")
    assert [each.overdue_cents for each in overdue_members(date(2025, 4, 6))] == [500]
    record_payment(member, TODAY, 500, **signed)
    assert status(6) == "paid"
    assert not overdue_members(date(2025, 4, 6))


def test_only_credit_is_refunded_and_a_reversal_makes_it_owed_again(contract, member, signed):
    issued(contract, 1, 1000)
    payment = record_payment(member, TODAY, 1200, **signed)
    with pytest.raises(Refusal, match="already on record"):
        record_payment(member, TODAY, 1200, **signed)
    with pytest.raises(Refusal, match=r"€2\.00"):
        record_refund(member, TODAY, 201, **signed)
    record_refund(member, TODAY, 200, **signed)
    assert ledger_of(member.pk, TODAY).balance_cents == 0
    reverse_payment(payment, "Recalled by the bank", **signed)
    assert ledger_of(member.pk, TODAY).overdue_cents == 1200
    with pytest.raises(Refusal, match="already been reversed"):
        reverse_payment(payment, "Again", **signed)


def test_another_members_invoice_is_refused(member, signed):
    with pytest.raises(Refusal, match="another member's"):
        record_payment(member, TODAY, 100, issued(make_contract(), 1, 100).number, **signed)


@given(
    st.lists(st.tuples(st.integers(1, 3), st.integers(-400, 900), st.integers(18, 22)), max_size=6),
    st.lists(st.tuples(st.integers(0, 3), st.integers(-300, 900).filter(bool), st.booleans()), max_size=4),
)
def test_the_list_of_balances_agrees_with_the_ledger(contract, member, staff, documents, payments):
    now = rome("2025-03-20 10:00")
    with transaction.atomic():
        for month, cents, day in documents:
            issued(contract, month, cents, date(2025, 3, day))
        for month, cents, is_reversed in payments:
            statement = member.statements.filter(month__month=month).first() if cents > 0 else None
            kept = {"recorded_by": staff, "recorded_at": now, "reversed_at": now if is_reversed else None}
            member.payments.create(paid_date=TODAY, amount_cents=cents, statement=statement, **kept)
        listed, ledger = balances(TODAY).get(), ledger_of(member.pk, TODAY)
        transaction.set_rollback(True)
    assert (listed.balance_cents, listed.overdue_cents) == (ledger.balance_cents, ledger.overdue_cents)


def test_rows_are_matched_by_document_code_or_vat_number(contract, member, load):
    issued(contract, 1, 500)
    invoice, other = issued(contract, 2, 123456), make_member(vat_number="00743110157")
    payments = load(
        f"10/03/2025;1.234,56;Saldo ft.{invoice.number};",
        f"11/03/2025;5,00;acconto {other.code.lower()} 2025/01;",
        "12/03/2025;7;;743110157",
    )
    assert [(each.member, each.amount_cents, each.statement) for each in payments] == [
        (member, 123456, invoice.statement),
        (other, 500, None),
        (other, 700, None),
    ]
    assert ledger_of(member.pk, TODAY).overdue_cents == 500


def test_overlapping_files_record_nothing_twice(member, load, signed):
    first, second, typed = (f"{day}/03/2025;10,00;{member.code};" for day in (10, 11, 12))
    twins = load(first, first)
    assert len(twins) == 2
    reverse_payment(twins[0], "Wrong", **signed)
    record_payment(member, date(2025, 3, 12), 1000, "by phone", **signed)
    assert [each.paid_date.day for each in load(first, first, second, typed)] == [11]
    assert not load(second, typed)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("31/02/2025;1;{code};", "Write a date"),
        ("21/03/2025;1;{code};", "in the future"),
        ("10/03/2025;-1;{code};", "above zero"),
        ("10/03/2025;1.234;{code};", "two ways"),
        ("10/03/2025;1,2345;{code};", "euros and cents"),
        ("10/03/2025;1;thanks;", "No member was recognised"),
        ("10/03/2025;1;{number};{vat}", "more than one member"),
    ],
)
def test_one_bad_row_stops_the_file(contract, member, load, row, cause):
    row = row.format(code=member.code, number=issued(contract, 1, 100).number, vat=make_member().vat_number)
    with pytest.raises(Refusal, match=f"bank.csv, line 3: .*{cause}"):
        load(f"10/03/2025;1;{member.code};", row)
    assert not Payment.objects.exists()


def test_a_workbook_with_a_title_is_read():
    data = BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate([["March"], ["Date", "Amount", "Member code"], [TODAY, 1234.5, "M1"]]):
            sheet.write_row(line, 0, cells)
    (row,) = read_payments(data.getvalue(), "bank.xlsx")
    assert (row.paid_date, row.amount_cents, row.payer_cells) == (TODAY, 123450, ("M1", ""))
