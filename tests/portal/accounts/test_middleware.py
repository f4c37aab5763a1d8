import pytest

from tests.builders import PASSWORD

LOGIN = "/accounts/login/"
SIGNED_OUT = "You had been signed out, so nothing was saved"
pytestmark = pytest.mark.django_db


def from_form_on(address):
    return {"Accept": "text/html,*/*", "Referer": address}


def test_htmx_takes_the_whole_page_to_sign_in_and_back(client):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/points/X/"}
    assert client.get("/statements/", headers=headers)["HX-Redirect"] == f"{LOGIN}?next=/points/X/"


def test_htmx_does_the_same_in_the_admin(client):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/admin/curves/member/"}
    assert client.get("/admin/?poll=1", headers=headers)["HX-Redirect"] == f"{LOGIN}?next=/admin/curves/member/"


def test_a_form_sent_too_late_says_so_and_leads_back_to_its_page(client, viewer):
    form_page = "/accounts/notifications/"
    sign_in = client.post("/accounts/calendar/stop/", headers=from_form_on(f"http://testserver{form_page}")).url
    assert SIGNED_OUT in client.get(sign_in).text
    assert client.post(sign_in, {"login": viewer.email, "password": PASSWORD}).url == form_page


def test_so_does_a_form_of_the_admin(client):
    form_page = "/admin/curves/member/add/"
    response = client.post(form_page, headers=from_form_on(f"http://testserver{form_page}"), follow=True)
    assert response.redirect_chain == [(f"{LOGIN}?next={form_page}", 302)]
    assert SIGNED_OUT in response.text


@pytest.mark.parametrize("address", ["", "http://example.com/people/", "http://testserver//example.com/"])
def test_the_way_back_stays_on_the_site(client, address):
    assert client.post("/people/", headers=from_form_on(address)).url == f"{LOGIN}?next=/"


def test_nothing_is_said_after_signing_out_or_a_scripts_post(client, viewer):
    client.force_login(viewer)
    client.post("/accounts/logout/", headers=from_form_on("http://testserver/"))
    client.post("/people/", headers={"Accept": "*/*"})
    assert SIGNED_OUT not in client.get(LOGIN).text
