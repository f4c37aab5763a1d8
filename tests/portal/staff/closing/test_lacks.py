from datetime import date
from decimal import Decimal

from django.urls import reverse
from django.utils import timezone

from billing.market.prices import store_prices
from billing.settlement.lacks import lacks_of, open_months
from curves.rules.clock import Period, first_quarter
from tests import builders
from tests.portal.staff.quality.test_totals import supplied

JANUARY = Period.month_of(date(2025, 1, 1))
QUARTERS = range(first_quarter(JANUARY.start), first_quarter(JANUARY.end))


def metered_point(**reading):
    point = builders.make_contract(last=JANUARY.last_day).point
    builders.meter(point, JANUARY, **reading)
    return point


def test_what_the_close_lacks_is_worked_out_for_one_page_of_contracts(office, monkeypatch):
    monkeypatch.setattr("portal.staff.closing.lacks.CONTRACTS_A_PAGE", 1)
    metered_point()
    gapped = metered_point(skip=[30])
    first, second = (office.get(f"/admin/billing/document/lacks/?page={number}").text for number in (1, 2))
    assert "2 contracts have a month that is not yet priced in full. This page covers 1 to 1." in first
    assert "These have all their indices" in first
    assert (gapped.code in first, f"Readings of {gapped.code}" in second) == (False, True)


def lacks_of_next_close(today):
    return lacks_of(open_months(today), today)


def test_every_lack_is_listed_once_with_those_who_wait(office):
    first, _second, _market = supplied("fuel_indexed"), supplied("fuel_indexed"), supplied("pun_hourly")
    store_prices(dict.fromkeys(QUARTERS[:-96], Decimal(100)))
    lacks = lacks_of_next_close(timezone.localdate())
    assert [len(wait.contracts) for need, wait in lacks.items() if need.lack == "index"] == [2] * (4 * 9 + 1)
    assert lacks["prices", "", JANUARY.start].days == {JANUARY.last_day}
    assert lacks_of_next_close(JANUARY.last_day) == {}

    link = f"enter/?point={first.pk}&amp;start=2025-01-01&amp;last=2025-01-31"
    page = office.get(reverse("admin:billing_document_lacks")).text
    assert "enter/?name=eur_usd&amp;month=2024-12-01" in page
    assert link in page
    builders.settle(JANUARY.last_day)
    assert link in office.get(reverse("admin:billing_document_close"), {"month": "2025-01-01"}).text
