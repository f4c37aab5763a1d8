from django.urls import reverse


def test_a_person_changes_their_name_and_language_and_nothing_else(client, viewer):
    client.force_login(viewer)
    page = client.post(reverse("profile"), {"name": "Turni", "language": "it", "is_staff": "on"}, follow=True)
    viewer.refresh_from_db()
    assert (viewer.name, viewer.language, viewer.is_staff) == ("Turni", "it", False)
    assert '<html lang="it">' in page.text
