import re
import time

import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.contrib.auth.models import Permission
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from curves.models import User
from tests.builders import PASSWORD, make_person
from tests.routes import all_routes

PEOPLE = "/admin/curves/user/"


def app_code(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def sign_in(client, person):
    return client.post(reverse("account_login"), {"login": person.email, "password": PASSWORD})


def secret_of(person):
    return Authenticator.objects.get(user=person, type="totp").data["secret"]


def enrol(client):
    page = client.post(client.get(reverse("mfa_activate_totp")).url, {"password": PASSWORD}, follow=True)
    client.post(reverse("mfa_activate_totp"), {"code": app_code(page.context["form"].secret)})


@pytest.fixture
def newcomer(db):
    return make_person(is_staff=True, is_superuser=True, enrolled=False)


def test_a_person_with_an_unverified_address_enrols_and_a_recovery_code_signs_them_in(client, viewer):
    EmailAddress.objects.create(user=viewer, email=viewer.email, verified=False)
    sign_in(client, viewer)
    assert client.get(reverse("mfa_index")).status_code == 200
    page = client.get(reverse("mfa_activate_totp"), follow=True)
    if page.redirect_chain:
        page = client.post(page.redirect_chain[-1][0], {"password": PASSWORD}, follow=True)
    page = client.post(reverse("mfa_activate_totp"), {"code": app_code(page.context["form"].secret)}, follow=True)
    recovery_code = page.context["unused_codes"][0]
    assert recovery_code in page.text
    for name in ("mfa_index", "mfa_generate_recovery_codes", "mfa_deactivate_totp", "mfa_reauthenticate"):
        assert client.get(reverse(name)).status_code == 200

    client.logout()
    assert sign_in(client, viewer).url == reverse("mfa_authenticate")
    client.post(reverse("mfa_authenticate"), {"code": recovery_code})
    assert client.get(reverse("profile")).status_code == 200


def test_the_admin_stays_shut_until_the_right_code(client, staff):
    secret = secret_of(staff)
    sign_in(client, staff)
    assert client.post(reverse("mfa_authenticate"), {"code": "wrong"}).context["form"].errors
    assert client.get(reverse("admin:curves_user_changelist")).status_code == 302
    client.post(reverse("mfa_authenticate"), {"code": app_code(secret)})
    assert client.get(reverse("admin:curves_user_changelist")).status_code == 200


@pytest.mark.parametrize(("has_rights", "status"), [(False, 302), (True, 403)])
def test_a_clerk_resets_a_lost_factor_unless_the_account_has_rights(client, db, has_rights, status):
    person, clerk = make_person(is_staff=has_rights, enrolled=False), make_person(is_staff=True)
    clerk.user_permissions.add(Permission.objects.get(codename="change_user"))
    TOTP.activate(person, generate_totp_secret())
    client.force_login(clerk)
    assert client.post(f"/admin/curves/user/{person.pk}/reset_second_factor/").status_code == status
    assert Authenticator.objects.filter(user=person).exists() == has_rights


def test_every_route_leads_new_staff_to_enrolment(client, newcomer):
    sign_in(client, newcomer)
    open_to_all, not_led = ("health", "api/", "accounts/second-factor/", "accounts/password/reset/"), set()
    for name, pattern in all_routes():
        if not pattern.lstrip("^").startswith(open_to_all):
            response = client.get("/" + re.sub(r"<.*?>", "1", pattern))
            if response.get("Location") != reverse("mfa_index"):
                not_led.add(name)
    assert not_led == {"site_terms", "set_language", "account_logout", "account_reauthenticate"}
    assert client.get("/api/v1/points").status_code == 401
    assert client.get(PEOPLE, headers={"HX-Request": "true"})["HX-Redirect"] == reverse("mfa_index")
    assert "Set up the app to go on" in client.get(reverse("mfa_index")).text


def test_the_demo_asks_for_no_factor(client, newcomer, settings):
    settings.IS_DEMO = True
    sign_in(client, newcomer)
    assert client.get(PEOPLE).status_code == 200


@pytest.mark.parametrize("promoted_later", [False, True])
def test_enrolling_opens_the_admin_to_that_session_and_to_no_older_one(transactional_db, promoted_later):
    person = make_person(is_staff=not promoted_later, is_superuser=True, enrolled=False)
    older, own = Client(), Client()
    for client in (older, own):
        sign_in(client, person)
    enrol(own)
    User.objects.update(is_staff=True)
    assert own.get(PEOPLE).status_code == 200
    assert older.get(PEOPLE).url.startswith(reverse("account_login"))
    assert older.get(reverse("mfa_view_recovery_codes")).url.startswith(reverse("account_login"))


def test_staff_cannot_turn_their_factor_off(client, staff):
    client.force_login(staff)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    assert "Staff cannot turn it off" in client.post(reverse("mfa_deactivate_totp")).text
    assert Authenticator.objects.filter(user=staff).exists()


def test_a_password_reset_still_asks_for_the_code(client, staff, mailoutbox):
    client.post(reverse("account_reset_password"), {"email": staff.email})
    form = client.get(re.search(r"/accounts/password/reset/key/\S+", mailoutbox[0].body)[0]).url
    answer = client.post(form, dict.fromkeys(("password1", "password2"), "another long password"))
    assert answer.url == reverse("mfa_authenticate")
    assert client.get(PEOPLE).status_code == 302


def test_guessing_the_code_is_stopped_even_for_the_right_one(client, staff):
    sign_in(client, staff)
    for _ in range(5):
        client.post(reverse("mfa_authenticate"), {"code": "wrong"})
    assert "Too many" in client.post(reverse("mfa_authenticate"), {"code": app_code(secret_of(staff))}).text


def test_the_command_frees_an_account_from_a_lost_device_and_signs_that_device_out(client, staff):
    client.force_login(staff)
    call_command("reset_second_factor", staff.email.upper())
    assert client.get(reverse("mfa_index")).url.startswith(reverse("account_login"))
    sign_in(client, staff)
    assert client.get(PEOPLE).url == reverse("mfa_index")
    for email, cause in ((staff.email, "has no second factor"), ("nobody@example.com", "Nobody has")):
        with pytest.raises(CommandError, match=cause):
            call_command("reset_second_factor", email)
