import pytest
from django.urls import reverse

from tests.builders import make_member, make_person


@pytest.mark.parametrize("right", ["is_staff", "is_superuser"])
def test_a_manager_cannot_remove_one_of_the_suppliers_staff_attached_to_their_member(client, db, right):
    member = make_member()
    clerk = make_person(member, **{right: True})
    client.force_login(make_person(member, is_manager=True))
    assert client.post(reverse("remove_colleague", args=[clerk.pk])).status_code == 404
    clerk.refresh_from_db()
    assert clerk.is_active
