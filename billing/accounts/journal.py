"""A month's documents and payments in double entry, under the accounts that staff have mapped."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from billing.documents.exports import Table
from billing.documents.register import issued_in
from billing.documents.sheets import MONEY, Column, Sheet, xlsx
from billing.documents.vat import nature, treatments
from billing.models import Document, JournalAccount, Line, Payment
from billing.models.bookkeeping import BANK, PURPOSES, RECEIVABLES, REVENUE, VAT
from billing.rules.money import to_euros
from billing.rules.taxes import STAMP_DUTY
from curves.rules.clock import Period, local_date
from curves.spreadsheets import as_local_text, local_csv

# What is not revenue never falls back on the revenue account.
NOT_REVENUE = (RECEIVABLES, BANK, VAT, "excise", "regional_surcharge", STAMP_DUTY)


class Posting(NamedTuple):
    purpose: str
    cents: int
    """A debit is positive, and a credit negative."""
    vat_percent: Decimal | None = None
    nature: str = ""


class Entry(NamedTuple):
    day: date
    title: str
    member: str
    name: str
    vat_number: str
    reference: str
    postings: list[Posting]


class Row(NamedTuple):
    date: date
    entry: str
    account: str
    purpose: str
    debit: Decimal
    credit: Decimal
    vat_percent: Decimal | None
    nature: str
    member: str
    name: str
    vat_number: str
    reference: str


class Chart:
    def __init__(self) -> None:
        self.codes = dict(JournalAccount.objects.values_list("purpose", "code"))

    def account_for(self, purpose: str) -> str:
        """Empty if staff have mapped none."""
        return self.codes.get(purpose) or ("" if purpose in NOT_REVENUE else self.codes.get(REVENUE, ""))


def unmapped() -> list[str]:
    """The names of the accounts that the journal needs and lacks."""
    chart = Chart()
    billed = Line.objects.exclude(document__sequence=None).order_by().values_list("code", flat=True).distinct()
    lacking = {purpose for purpose in (RECEIVABLES, BANK, VAT, *billed) if not chart.account_for(purpose)}
    needed = {purpose if purpose in NOT_REVENUE else REVENUE for purpose in lacking}
    return [str(name) for purpose, name in PURPOSES.items() if purpose in needed]


def months_with_payments() -> set[date]:
    reversals = (moment.date() for moment in Payment.objects.datetimes("reversed_at", "month"))
    return {*Payment.objects.dates("paid_date", "month"), *reversals}


def rows(month: date) -> Iterator[Row]:
    chart = Chart()
    for entry in sorted([*_documents(month), *_payments(month)], key=lambda entry: entry.day):
        for posting in entry.postings:
            yield Row(
                date=entry.day,
                entry=entry.title,
                account=chart.account_for(posting.purpose),
                purpose=str(PURPOSES[posting.purpose]),
                debit=to_euros(max(posting.cents, 0)),
                credit=to_euros(max(-posting.cents, 0)),
                vat_percent=posting.vat_percent,
                nature=posting.nature,
                member=entry.member,
                name=entry.name,
                # With its country, so that a spreadsheet keeps the leading zeros.
                vat_number=f"IT{entry.vat_number}",
                reference=entry.reference,
            )


def journal(month: date) -> Table:
    return Table(list(Row._fields), rows(month))


def journal_csv(month: date) -> bytes:
    """As a spreadsheet in the reader's language expects it."""
    headings = [column.heading for column in _columns()]
    return local_csv(headings, (map(as_local_text, row) for row in rows(month))).encode("utf-8-sig")


def journal_xlsx(month: date) -> bytes:
    """With a second sheet of totals by account."""
    found, columns = list(rows(month)), _columns()
    return xlsx([Sheet(_("Journal"), columns, found), Sheet(_("Totals"), columns[2:6], _totals(found))])


def _documents(month: date) -> Iterator[Entry]:
    lines = Line.objects.only("document", "code", "vat_percent", "intent_protocol", "amount_cents")
    for document in issued_in(month).prefetch_related(Prefetch("lines", lines)).iterator(chunk_size=500):
        assert document.issued_date
        member, point = document.particulars["member"], document.particulars["point"]
        party = member["code"], member["name"], member["vat_number"]
        yield Entry(document.issued_date, str(document), *party, point["code"], _postings(document))


def _postings(document: Document) -> list[Posting]:
    items: Counter[tuple[str, Decimal, str]] = Counter()
    for line in document.lines.all():
        items[line.code, line.vat_percent, nature(line)] += line.amount_cents
    taxes = treatments(document.lines.all())
    return [
        Posting(RECEIVABLES, document.total_cents),
        *(Posting(code, -cents, percent, why_untaxed) for (code, percent, why_untaxed), cents in items.items()),
        *(Posting(VAT, -vat.vat_cents, vat.percent, why_untaxed) for why_untaxed, vat in taxes if vat.vat_cents),
    ]


def _payments(month: date) -> Iterator[Entry]:
    """A reversed payment keeps its entry, and gets the opposite one on the day of the reversal."""
    days = month, Period.month_of(month).last_day
    payments = Payment.objects.select_related("member").order_by("pk")
    for payment in payments.filter(paid_date__range=days):
        yield _moved(payment, payment.paid_date, _title(payment), payment.amount_cents, payment.reference)
    for payment in payments.filter(reversed_at__date__range=days):
        assert payment.reversed_at
        title = _("Reversal: %(entry)s") % {"entry": _title(payment)}
        yield _moved(payment, local_date(payment.reversed_at), title, -payment.amount_cents, payment.reversal_reason)


def _title(payment: Payment) -> str:
    kind = _("Payment") if payment.amount_cents > 0 else _("Refund")
    return f"{kind} {payment.pk}"


def _moved(payment: Payment, day: date, title: str, cents: int, reference: str) -> Entry:
    member, postings = payment.member, [Posting(BANK, cents), Posting(RECEIVABLES, -cents)]
    return Entry(day, title, member.code, member.name, member.vat_number, reference, postings)


def _totals(found: list[Row]) -> list[tuple[object, ...]]:
    def sums(own: list[Row]) -> tuple[object, ...]:
        return sum(row.debit for row in own), sum(row.credit for row in own)

    groups = defaultdict(list)
    for row in found:
        groups[row.account, row.purpose].append(row)
    return [*((*account, *sums(own)) for account, own in sorted(groups.items())), (_("Total"), "", *sums(found))]


def _columns() -> list[Column]:
    return [
        *(Column(_("Date"), 12), Column(_("Journal entry"), 28), Column(_("Account code")), Column(_("Item"), 36)),
        *(Column(_("Debit amount"), format=MONEY), Column(_("Credit amount"), format=MONEY)),
        *(Column(_("VAT rate"), 12), Column(_("Nature"), 8), Column(_("Code"), 10), Column(_("Member"), 40)),
        *(Column(_("VAT number")), Column(_("Reference"), 40)),
    ]
