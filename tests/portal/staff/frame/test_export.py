import csv
from datetime import date
from io import StringIO

from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curves.rules.clock import Period
from portal.staff.frame.base import StaffAdmin
from tests import builders

POINTS_CSV = "admin:curves_supplypoint_csv"


def rows(response):
    return list(csv.reader(StringIO(response.getvalue().decode("utf-8-sig"))))


def test_the_export_holds_the_searched_rows_and_shown_columns_as_plain_text(office):
    point = builders.make_point(builders.make_member(name="=1+1 <b>& Co"), name="@Forno")
    builders.make_point(name="Telaio")
    page = office.get(reverse("admin:curves_supplypoint_changelist"), {"q": "Forno"})
    heading, row = rows(office.get(page.context["export_url"]))
    assert len(heading) == len(row) == len(page.context["cl"].list_display)
    assert row[:5] == [point.code, "'@Forno", "'=1+1 <b>& Co", point.city, point.get_commodity_display()]


def test_the_export_goes_past_the_first_page(office, monkeypatch):
    points = [builders.make_point() for _ in range(3)]
    monkeypatch.setattr(StaffAdmin, "list_per_page", 2)
    assert {row[0] for row in rows(office.get(reverse(POINTS_CSV)))[1:]} == {point.code for point in points}


def test_the_export_needs_the_right_to_view(client, sign_in_clerk):
    sign_in_clerk("view_member")
    assert client.get(reverse(POINTS_CSV)).status_code == 403


def test_a_bad_filter_exports_nothing(office):
    assert office.get(reverse(POINTS_CSV), {"nothing": 1}).url == reverse("admin:curves_supplypoint_changelist")


def test_no_list_or_export_asks_more_as_the_consortium_grows(office):
    def grow(count):
        for _ in range(count):
            point = builders.make_contract().point
            builders.give_code(builders.make_person(point.member))
            builders.meter(point, Period.month_of(date(2025, 1, 1)))
        builders.settle(date(2025, 1, 31), issue=True)

    def queries(url):
        with CaptureQueriesContext(connection) as asked:
            response = office.get(url)
            response.getvalue()
        assert response.status_code in (200, 302), url
        return len(asked)

    reverse("admin:index")
    admins = [each for each in admin.site._registry.values() if isinstance(each, StaffAdmin)]
    urls = [each.url(page) for each in admins for page in ("changelist", "csv")]
    grow(1)
    before = {url: queries(url) for url in urls}
    grow(2)
    assert [url for url in urls if queries(url) > before[url]] == []


def test_the_audit_trail_exports_every_change_whole(office):
    long = "A name that is far longer than the list has room for S.r.l."
    member = builders.make_member(name=long)
    exported = office.get(reverse("admin:portal_auditentry_csv"), {"q": member.code}).getvalue().decode()
    assert all(f": {value}\n" in exported.replace('"', "\n") for value in (long, member.vat_number, member.code))
    assert "(+" not in exported
