import pytest
from django.template.loader import render_to_string
from django.test import Client
from lxml import html

from tests.builders import make_person

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.error_urls")]
HEADINGS = {
    "400": ("The portal could not read this request", "Il portale non ha potuto leggere questa richiesta"),
    "403": ("You cannot do this", "Operazione non consentita"),
    "403_csrf": ("This form has expired", "Questo modulo è scaduto"),
    "404": ("There is no such page", "Questa pagina non esiste"),
    "429": ("Too many attempts", "Troppi tentativi"),
    "500": ("Something went wrong on our side", "Si è verificato un errore nel portale"),
}


def ways_on(response):
    return html.fromstring(response.text).xpath("//main//a/@href")


@pytest.mark.parametrize("error", HEADINGS)
def test_each_error_is_named_in_both_languages_and_leads_home(error):
    client = Client(raise_request_exception=False)
    for language, heading in zip(("en", "it"), HEADINGS[error], strict=True):
        response = client.get(f"/error/{error}/", headers={"Accept-Language": language})
        assert response.status_code == int(error[:3])
        assert html.fromstring(response.text).findtext(".//h1") == heading
        assert ways_on(response) == ["/"]


def test_a_broken_link_leads_back_to_its_page_if_that_is_ours(client):
    assert ways_on(client.get("/nowhere/", headers={"Referer": "http://testserver/people/"})) == ["/", "/people/"]
    assert ways_on(client.get("/nowhere/", headers={"Referer": "http://example.com/people/"})) == ["/"]


@pytest.mark.parametrize("form_page", ["/accounts/profile/", "/admin/curves/member/add/?x=1"])
def test_an_expired_form_says_that_nothing_was_saved_and_can_be_opened_again(staff, form_page):
    client = Client(enforce_csrf_checks=True)
    client.force_login(staff)
    response = client.post(form_page, headers={"Referer": f"http://testserver{form_page}"})
    assert (response.status_code, ways_on(response)) == (403, [form_page, "/"])
    assert "Nothing was saved" in response.text


def test_a_refusal_says_whom_to_ask(client, viewer):
    client.force_login(viewer)
    assert "manager on the portal" in client.post("/people/").text
    client.force_login(make_person(is_staff=True))
    assert "ask a superuser" in client.get("/admin/curves/member/").text


def test_a_wrong_address_in_the_admin_leads_back_to_it(client, staff):
    client.force_login(staff)
    response = client.get("/admin/nowhere/at/all/")
    assert response.status_code == 404
    assert html.fromstring(response.text).xpath("//nav/a/@href") == ["/admin/"]


def test_a_request_for_another_host_is_refused_with_a_page(client):
    assert "could not read" in client.get("/", headers={"Host": "example.org"}).text


def test_a_server_error_quotes_the_id_under_which_it_is_logged():
    response = Client(raise_request_exception=False).get("/error/500/")
    assert response["X-Request-ID"] in response.text


def test_the_server_error_page_needs_no_request_and_no_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "on our side" in render_to_string("500.html")
