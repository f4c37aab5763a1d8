from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from curves.models import Member
from curves.rules.clock import Period
from tests.builders import ADDRESS, make_contract, make_person, meter, settle, vat_number


@pytest.fixture
def officer(client, db):
    client.force_login(make_person(is_officer=True))
    return client


def test_the_officer_sees_sums_and_the_off_peak_standing_but_no_euro(officer):
    january = Period.month_of(date(2025, 1, 1))
    for hourly_kwh in (400, 100):
        meter(make_contract(off_peak_discount=True).point, january, hourly_kwh)
    settle(january.last_day)
    assert officer.get("/").url == reverse("officer_home")
    page = officer.get(reverse("officer_home"), {"span": "month", "day": "2025-01-15"})
    assert (page.context["energy_wh"], page.context["has_gap"]) == (744 * 500_000, False)
    [standing] = page.context["standings"]
    # 21 working days and 4 Saturdays have 16 hours outside F3, which leaves 344 of 744.
    assert (standing.contracts, standing.actual_percent, standing.points_above) == (2, Decimal("46.24"), 0)
    assert "€" not in page.text
    assert officer.get(reverse("officer_home"), {"day": "2025-02-05"}).context["has_gap"]


def test_the_officer_adds_a_member_and_a_point_and_exports_them_as_text(officer):
    fields = {"code": "NEW", "name": "=Nuova", "vat_number": vat_number(999), **ADDRESS}
    assert officer.post(reverse("officer_add_member"), fields | {"vat_number": "1"}).context["form"].errors
    officer.post(reverse("officer_add_member"), fields)
    point = {"code": "IT888E99999999", "name": "Forno", "commodity": "electricity", "meter": "interval"}
    page = officer.post(reverse("officer_add_point", args=[Member.objects.get().pk]), point, follow=True)
    assert "Waiting for a contract" in page.text
    row = officer.get(reverse("officer_members_csv")).text.splitlines()[1]
    assert row.startswith("NEW,'=Nuova,")
    assert row.endswith("IT888E99999999,Forno,")


def test_the_officer_edits_only_an_address_and_a_site_name(officer, point):
    name = point.member.name
    officer.post(reverse("officer_edit_member", args=[point.member_id]), ADDRESS | {"city": "Clusone", "name": "X"})
    officer.post(reverse("officer_edit_point", args=[point.code]), {"name": "Forno", "commodity": "gas"})
    point.refresh_from_db()
    member = Member.objects.get()
    assert (member.city, member.name, point.name, point.commodity) == ("Clusone", name, "Forno", "electricity")
    assert officer.get(reverse("contract", args=[point.code])).status_code == 404


def test_the_officers_pages_exist_for_nobody_else(client, viewer, staff):
    for person in (viewer, staff):
        client.force_login(person)
        for name in ("officer_home", "officer_members", "officer_members_csv", "officer_add_member"):
            assert client.get(reverse(name)).status_code == 404
