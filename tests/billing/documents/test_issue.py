from datetime import date

import pytest
from django.db import IntegrityError, transaction

from billing.documents.issue import issue_month, scheduled_drafts, set_next_number
from billing.models import Document, Line
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Source
from tests.builders import make_supplier, meter, rome, settle

NOVEMBER, DECEMBER = Period.month_of(date(2025, 11, 1)), Period.month_of(date(2025, 12, 1))


def test_numbers_run_on_from_the_suppliers_own_and_restart_each_year(point):
    set_next_number(2025, 154)
    meter(point, Period(NOVEMBER.start, DECEMBER.end))
    settle(NOVEMBER.last_day, issue=True, now=rome("2025-12-03"))
    settle(DECEMBER.last_day, issue=True, now=rome("2026-01-01 00:30"))
    assert [(document.number, str(document.due_date)) for document in Document.objects.issued()] == [
        ("2025/00154", "2026-01-02"),
        ("2025/00155", "2026-01-02"),
        ("2026/00001", "2026-01-31"),
        ("2026/00002", "2026-01-31"),
    ]
    with pytest.raises(Refusal, match="cannot change"):
        set_next_number(2026, 10)


def test_a_stale_draft_is_settled_again_before_it_goes_out(point):
    make_supplier()
    meter(point, NOVEMBER)
    settle(NOVEMBER.last_day)
    meter(point, NOVEMBER, 410)
    invoice, _ = issue_month(point.member_id, NOVEMBER.start, rome("2025-12-03"))
    assert invoice.net_cents == 720 * 410 * 6 + 100_000
    assert issue_month(point.member_id, NOVEMBER.start, rome("2025-12-03")) == []


def test_an_issued_document_keeps_the_address_of_its_day(point):
    meter(point, NOVEMBER)
    settle(NOVEMBER.last_day, issue=True)
    point.member.city = "Lecco"
    point.member.save()
    assert Document.objects.issued().first().particulars["member"]["city"] == "Bergamo"


def test_the_database_refuses_any_change_to_an_issued_document(point):
    meter(point, NOVEMBER)
    settle(NOVEMBER.last_day, issue=True)
    document = Document.objects.issued().first()
    copy = document.lines.first()
    copy.pk = None
    document.net_cents += 1
    attempts = [
        document.save,
        document.delete,
        copy.save,
        document.lines.all().delete,
        lambda: Line.objects.update(amount_cents=0),
    ]
    for attempt in attempts:
        with pytest.raises(IntegrityError, match="issued"), transaction.atomic():
            attempt()


@pytest.mark.parametrize(
    ("source", "today", "closes"),
    [
        (Source.DISTRIBUTOR, "2025-12-01", True),
        (Source.TELEMETRY, "2025-12-09 23:59", False),
        (Source.TELEMETRY, "2025-12-10", True),
    ],
)
def test_the_schedule_closes_on_the_distributors_readings_or_from_the_tenth(point, source, today, closes):
    meter(point, NOVEMBER, source=source)
    settle(NOVEMBER.last_day)
    assert scheduled_drafts(rome(today)).exists() == closes


def test_the_schedule_keeps_a_difference_for_the_next_regular_documents(point):
    meter(point, NOVEMBER)
    settle(NOVEMBER.last_day, issue=True)
    meter(point, NOVEMBER, 410)
    settle(NOVEMBER.last_day)
    assert Document.objects.drafts().filter(is_correction=True).exists()
    assert not scheduled_drafts(rome("2025-12-20")).exists()
