from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO

import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from billing.accounts.journal import journal_csv, journal_xlsx, months_with_payments, rows, unmapped
from billing.accounts.ledger import ledger_of
from billing.accounts.payments import record_payment, record_refund, reverse_payment
from billing.contracts.editing import set_terms
from billing.documents.register import entries
from billing.models import JournalAccount
from billing.rates.files import import_rates
from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY = Period.month_of(date(2025, 1, 1))
FEBRUARY, MARCH, APRIL = MONTHS = [date(2025, month, 1) for month in (2, 3, 4)]
CHART = {"receivables": "AR", "bank": "BANK", "vat": "VAT", "revenue": "SALES", "excise": "DUTY", "stamp_duty": "STAMP"}
TREATMENTS = [{"vat_percent": 22}, {"vat_percent": 10}]
DECLARATION = {"intent_protocol": "25010112345678901-000001", "intent_date": "2025-01-01"}


def map_accounts(**codes):
    for purpose, code in codes.items():
        JournalAccount.objects.create(purpose=purpose, code=code)


def billed(hourly_kwh=400, **terms):
    import_rates(b"plans,from,item,unit,value\norobie,2025-01-01,excise,energy,0.0125", "rates.csv")
    contract = make_contract(**terms)
    meter(contract.point, JANUARY, hourly_kwh)
    settle(JANUARY.last_day, issue=True, now=rome("2025-02-03"))
    return contract


def test_an_invoice_is_owed_by_the_member_and_split_among_its_accounts():
    map_accounts(**CHART, energy="POWER")
    billed()
    # 297.6 MWh at 60, the fee, 0.0125 a kWh, and 22 % of the three.
    assert [(row.account, row.debit, row.credit) for row in rows(FEBRUARY) if row.entry == "Invoice 2025/00001"] == [
        ("AR", Decimal("27542.72"), 0),
        ("POWER", 0, 17_856),
        ("SALES", 0, 1000),
        ("DUTY", 0, 3720),
        ("VAT", 0, Decimal("4966.72")),
    ]
    assert unmapped() == []


def test_a_tax_without_an_account_is_named_and_never_goes_to_revenue():
    map_accounts(revenue="SALES", bank="BANK")
    billed()
    assert unmapped() == ["Owed by members", "VAT", "Excise"]
    assert {row.account for row in rows(FEBRUARY) if row.purpose == "Excise"} == {""}


def test_a_reversal_leaves_the_payments_month_alone_and_goes_by_italian_days(point, staff):
    map_accounts(**CHART)
    payment = record_payment(point.member, FEBRUARY, 5000, by=staff, now=rome("2025-02-02"))
    reverse_payment(payment, "Returned", by=staff, now=rome("2025-04-01 00:30"))
    assert [[(row.account, row.debit - row.credit) for row in rows(month)] for month in MONTHS] == [
        [("BANK", 50), ("AR", -50)],
        [],
        [("BANK", -50), ("AR", 50)],
    ]
    assert months_with_payments() == {FEBRUARY, APRIL}


def test_the_files_hold_numbers_and_dates_as_such_and_a_reference_as_text(point, staff):
    map_accounts(bank="0100")
    record_payment(point.member, FEBRUARY, 123_456, "=1;2", by=staff, now=rome("2025-02-02"))
    row = CalamineWorkbook.from_filelike(BytesIO(journal_xlsx(FEBRUARY))).get_sheet_by_index(0).to_python()[1]
    assert (row[0], row[2], row[4], row[-1]) == (FEBRUARY, "0100", 1234.56, "=1;2")
    with translation.override("it"):
        line = journal_csv(FEBRUARY).decode().splitlines()[1]
    assert line.startswith("2025-02-01;")
    assert ";1234,56;0,00;" in line
    assert line.endswith(';"\'=1;2"')


@settings(max_examples=12, deadline=None)
@given(
    hourly_kwh=st.lists(st.floats(1, 1500), min_size=2, max_size=2),
    first=st.sampled_from([*TREATMENTS, DECLARATION]),
    second=st.sampled_from(TREATMENTS),
    paid=st.lists(st.tuples(st.integers(1, 10**8), st.integers(0, 58), st.booleans()), max_size=4),
)
def test_debits_equal_credits_and_agree_with_the_register_and_the_balance(staff, hourly_kwh, first, second, paid):
    with transaction.atomic():
        map_accounts(**CHART)
        contract = billed(hourly_kwh[0], **first)
        member, signed = contract.point.member, {"by": staff, "now": rome("2025-04-10")}
        meter(contract.point, JANUARY, hourly_kwh[1], at=rome("2025-03-02"))
        set_terms(contract, JANUARY.start, contract.plan_terms.latest.model_dump() | second)
        settle(JANUARY.last_day, issue=True, now=rome("2025-03-03"))
        for serial, (cents, days, is_reversed) in enumerate(paid):
            payment = record_payment(member, FEBRUARY + timedelta(days), cents, f"No. {serial}", **signed)
            if is_reversed:
                reverse_payment(payment, "Returned", **signed)
        if credit_cents := ledger_of(member.pk, APRIL).credit_cents // 2:
            record_refund(member, APRIL, credit_cents, **signed)

        assert list(entries(FEBRUARY))
        for month in MONTHS:
            by_entry, in_journal, in_register = Counter(), Counter(), Counter()
            for row in rows(month):
                by_entry[row.entry] += row.debit - row.credit
                if row.account not in ("AR", "BANK"):
                    kind = "vat" if row.account == "VAT" else "net"
                    in_journal[row.entry.split()[-1], row.vat_percent, row.nature, kind] += row.credit - row.debit
            for entry in entries(month):
                for kind in ("net", "vat"):
                    in_register[entry.number, entry.vat_percent, entry.nature, kind] += getattr(entry, kind)
            assert not any(by_entry.values())
            assert in_journal == in_register
        owed = sum(row.debit - row.credit for month in MONTHS for row in rows(month) if row.account == "AR")
        assert owed * 100 == ledger_of(member.pk, APRIL).balance_cents
        transaction.set_rollback(True)
