from datetime import date

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from curves.models import Member
from curves.planning.typical import propose_typical
from curves.rules.clock import Period
from portal.staff.members.onboarding.checklist import checklist, checklist_url
from tests.builders import ADDRESS, make_contract, make_member, make_point, make_supplier, meter, vat_number


@pytest.fixture
def browser(client, staff):
    client.force_login(staff)
    return client


def test_a_mistyped_vat_number_or_iban_stores_no_company(browser):
    company = ADDRESS | {"name": "Forge", "code": "F1", "language": "it", "vat_number": "9" + vat_number(1)[1:]}
    page = browser.post(reverse("admin:curves_member_take_on"), company | {"iban": "IT61X0542811101000000123456"})
    assert set(page.context["form"].errors) == {"vat_number", "iban"}
    assert not Member.objects.exists()


@pytest.mark.parametrize(
    ("commodity", "code", "is_accepted"),
    [
        ("electricity", "IT999E00000001", True),
        ("electricity", "09990000000001", False),
        ("electricity", "IT999E0000001", False),
        ("gas", "09990000000001", True),
        ("gas", "IT999E00000001", False),
        ("heat", "H17", True),
    ],
)
def test_a_point_code_has_the_format_of_its_commodity(browser, commodity, code, is_accepted):
    member = make_member()
    point = {"commodity": commodity, "code": code, "meter": "single"}
    browser.post(reverse("admin:take_on_point", args=[member.pk]), point)
    assert member.points.exists() == is_accepted


def test_a_signed_paper_leaves_the_checklist_and_is_listed_on_the_member(browser, point):
    def left():
        return [item.action.url for _title, items in checklist(point.member) for item in items if item.is_left]

    make_supplier()
    url, invite = (reverse(f"admin:take_on_{step}", args=[point.member_id]) for step in ("paper", "invite"))
    assert left() == [f"{url}?kind=mandate", f"{url}?kind=contract", invite]

    done = browser.post(url, {"kind": "mandate", "file": SimpleUploadedFile("signed.pdf", b"%PDF-1.7")})

    assert done.url == checklist_url(point.member_id)
    assert left() == [f"{url}?kind=contract", invite]
    assert "signed.pdf" in browser.get(reverse("admin:curves_member_change", args=[point.member_id])).text


def test_the_typical_curve_is_an_ordinary_week_within_the_pm_even_from_an_old_history_that_ends_before_easter(db):
    point = make_contract(typical_kwh=None, max_power_kw=500).point
    assert propose_typical(point, date(2025, 1, 1)) is None
    week_kwh = np.repeat([400, 400, 600, 400, 400, 50, 50], 24)
    meter(point, Period(date(2024, 2, 26), date(2024, 3, 25)), np.tile(week_kwh, 4))

    proposal = propose_typical(point, date(2025, 1, 1))

    assert proposal.values_wh.tolist() == (np.minimum(week_kwh, 500) * 1000).tolist()


def test_the_checklist_leads_with_the_first_step_that_is_open_to_the_reader(client, sign_in_clerk):
    point = make_point()
    sign_in_clerk("view_member", "change_member")
    response = client.get(reverse("admin:curves_member_checklist", args=[point.member_id]))
    assert response.context["next_up"].action.title == "Attach"
    assert "A colleague with another role does this." in response.text
