from django.urls import reverse

from tests.builders import make_person


def test_a_clerk_cannot_change_the_address_of_a_colleague_who_is_no_superuser(client, sign_in_clerk):
    sign_in_clerk("view_user", "change_user")
    colleague = make_person(is_staff=True, email="billing@example.com")
    fields = {"name": colleague.name, "email": "clerk@example.com", "is_active": "on"}
    assert client.post(reverse("admin:curves_user_change", args=[colleague.pk]), fields).status_code == 403
    colleague.refresh_from_db()
    assert colleague.email == "billing@example.com"
