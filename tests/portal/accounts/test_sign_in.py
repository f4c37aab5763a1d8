import re

import pytest
from django.test import Client

from portal.demo.people import ROLES
from tests.builders import PASSWORD, make_person

LOGIN, RESET = "/accounts/login/", "/accounts/password/reset/"
NEW_PASSWORD = {"password1": "another long password", "password2": "another long password"}
pytestmark = pytest.mark.django_db


def sign_in(client, email, password=PASSWORD):
    return client.post(LOGIN, {"login": email, "password": password})


def test_an_address_signs_in_whatever_its_case(client, viewer):
    assert sign_in(client, viewer.email.upper()).url == "/"


def test_staff_of_no_member_land_in_the_admin(client, staff):
    client.force_login(staff)
    assert client.get("/").url == "/admin/"


def test_a_switched_off_account_stays_out(client):
    assert "switched off" in client.get(sign_in(client, make_person(is_active=False).email).url).text
    assert client.get("/").url.startswith(LOGIN)


def test_guessing_is_stopped_even_for_the_right_password(client, viewer):
    for _ in range(5):
        sign_in(client, viewer.email, "a guess")
    assert "Too many" in sign_in(client, viewer.email).text


def test_another_host_header_gives_no_more_guesses(client, viewer):
    for port in range(1, 6):
        client.post(LOGIN, {"login": viewer.email, "password": "a guess"}, headers={"Host": f"localhost:{port}"})
    assert "Too many" in sign_in(client, viewer.email).text


@pytest.mark.parametrize("path", ["/accounts/signup/", "/accounts/email/"])
def test_nobody_signs_up_or_changes_their_address(client, viewer, path):
    client.force_login(viewer)
    assert "There is no such page" in client.get(path).text


def test_a_person_without_a_password_sets_one_by_a_link_that_works_once(client, viewer, settings, mailoutbox):
    settings.SITE_URL = "https://portal.example.com"
    viewer.set_unusable_password()
    viewer.save()
    client.post(RESET, {"email": viewer.email})
    link = re.search(r"https://portal\.example\.com(\S+)", mailoutbox[0].body)[1]

    assert client.post(client.get(link).url, NEW_PASSWORD).url == "/"
    assert sign_in(Client(), viewer.email, NEW_PASSWORD["password1"]).url == "/"
    assert "already been used" in Client().get(link, follow=True).text


def test_an_unknown_address_gets_the_same_answer_and_no_mail(client, viewer, mailoutbox):
    answers = {client.post(RESET, {"email": email}).url for email in (viewer.email, "nobody@example.com")}
    assert len(answers) == 1
    assert [mail.to for mail in mailoutbox] == [[viewer.email]]


def test_changing_a_password_takes_the_old_one(client, viewer):
    client.force_login(viewer)
    change = "/accounts/password/change/"
    assert 'aria-invalid="true"' in client.post(change, NEW_PASSWORD | {"oldpassword": "wrong"}).text
    assert client.post(change, NEW_PASSWORD | {"oldpassword": PASSWORD}).url == "/"
    assert sign_in(Client(), viewer.email, NEW_PASSWORD["password1"]).url == "/"


def test_a_new_installation_says_how_to_make_its_first_account(client):
    assert "orobie createsuperuser" in client.get(LOGIN).text
    make_person()
    assert "createsuperuser" not in client.get(LOGIN).text


def test_only_the_demo_offers_accounts_and_they_are_its_own(client, settings):
    assert "@example.com" not in client.get(LOGIN).text
    settings.IS_DEMO = True
    assert set() < set(re.findall(r"\w+@example\.com", client.get(LOGIN).text)) <= set(ROLES)
