import time

import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.contrib.auth.models import Permission
from django.urls import reverse

from tests.builders import PASSWORD, make_person


def app_code(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def sign_in(client, person):
    return client.post(reverse("account_login"), {"login": person.email, "password": PASSWORD})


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
    TOTP.activate(staff, secret := generate_totp_secret())
    sign_in(client, staff)
    assert client.post(reverse("mfa_authenticate"), {"code": "wrong"}).context["form"].errors
    assert client.get(reverse("admin:curves_user_changelist")).status_code == 302
    client.post(reverse("mfa_authenticate"), {"code": app_code(secret)})
    assert client.get(reverse("admin:curves_user_changelist")).status_code == 200


@pytest.mark.parametrize(("has_rights", "status"), [(False, 302), (True, 403)])
def test_a_clerk_resets_a_lost_factor_unless_the_account_has_rights(client, db, has_rights, status):
    person, clerk = make_person(is_staff=has_rights), make_person(is_staff=True)
    clerk.user_permissions.add(Permission.objects.get(codename="change_user"))
    TOTP.activate(person, generate_totp_secret())
    client.force_login(clerk)
    assert client.post(f"/admin/curves/user/{person.pk}/reset_second_factor/").status_code == status
    assert Authenticator.objects.exists() == has_rights
