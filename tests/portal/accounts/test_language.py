import pytest
from django.test import Client

LOGIN = "/accounts/login/"
pytestmark = pytest.mark.django_db


def test_the_language_changes_when_signed_out(client):
    assert '<html lang="it">' in client.post("/accounts/language/", {"language": "it", "next": LOGIN}, follow=True).text


def test_a_chosen_language_follows_the_person_to_another_browser(client, viewer):
    client.force_login(viewer)
    for language in ("it", "xx"):
        client.post("/accounts/language/", {"language": language})
    other = Client()
    other.force_login(viewer)
    assert '<html lang="it">' in other.get("/statements/").text


def test_the_switch_is_not_offered_on_an_answer_that_it_would_lose(client, viewer):
    client.force_login(viewer)
    assert "/accounts/language/" in client.get("/accounts/tokens/").text
    assert "/accounts/language/" not in client.post("/accounts/tokens/", {"name": "ERP", "scopes": "read"}).text


def test_a_short_password_is_refused_in_italian(client, viewer):
    client.force_login(viewer)
    page = client.post("/accounts/password/change/", {"password1": "corta"}, headers={"Accept-Language": "it"})
    assert "troppo corta" in page.text
