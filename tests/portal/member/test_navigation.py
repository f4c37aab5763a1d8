import pytest
from django.urls import reverse

from tests.builders import make_contract, make_point


@pytest.fixture(autouse=True)
def _signed_in(client, viewer):
    client.force_login(viewer)


def header(response):
    return response.text.partition("</header>")[0]


def test_switching_point_stays_on_the_same_kind_of_page(client, point):
    other = make_contract(make_point(point.member)).point
    page = header(client.get(reverse("consumption", args=[point.code]), follow=True))
    assert f'href="{reverse("consumption", args=[other.code])}"' in page


@pytest.mark.parametrize(
    ("name", "arguments", "tab"), [("debrief", ["2025-03-03"], "Bonuses"), ("instruction", [], "Curve")]
)
def test_a_page_with_an_address_of_its_own_still_marks_its_tab(client, point, name, arguments, tab):
    assert f'aria-current="page">{tab}<' in header(client.get(reverse(name, args=[point.code, *arguments])))


def test_the_last_point_is_remembered(client, point):
    other = make_contract(make_point(point.member)).point
    assert client.get("/").context["point"] == point
    client.get(reverse("point_home", args=[other.code]))
    assert client.get("/").context["point"] == other


def test_a_point_remembered_from_another_account_is_ignored(client, point, outsider):
    client.cookies["point"] = outsider.member.points.get().code
    assert client.get("/").context["point"] == point


def test_a_point_without_curves_has_no_curve_or_bonus_tab(client, point):
    bare = make_point(point.member)
    assert ">Bonuses<" in header(client.get("/"))
    page = header(client.get(reverse("point_home", args=[bare.code])))
    assert [tab for tab in ("Curve", "Consumption", "Bonuses") if f">{tab}<" in page] == ["Consumption"]


@pytest.mark.parametrize("is_demo", [True, False])
def test_only_the_demo_is_marked_as_generated(client, settings, is_demo):
    settings.IS_DEMO = is_demo
    assert ("Generated demo data" in client.get("/statements/").text) == is_demo
