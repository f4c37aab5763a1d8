from django.urls import reverse


def test_the_officers_pages_exist_for_nobody_else(client, viewer, staff):
    for person in (viewer, staff):
        client.force_login(person)
        for name in ("officer_home", "officer_members", "officer_members_csv", "officer_add_member"):
            assert client.get(reverse(name)).status_code == 404
