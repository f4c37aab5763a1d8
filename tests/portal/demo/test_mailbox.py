import re

import pytest

MAILBOX = "/demo/mail/"


@pytest.fixture
def demo(settings, tmp_path):
    settings.IS_DEMO, settings.EMAIL_FILE_PATH = True, tmp_path / "mail"
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"


def test_a_password_is_reset_through_the_mailbox(demo, client, planner):
    assert MAILBOX in client.get("/accounts/login/").text
    client.post("/accounts/password/reset/", {"email": planner.email})
    link = re.search(r'href="(/accounts/password/reset/key/[^"]+)"', client.get(MAILBOX).text)[1]
    assert 'name="password1"' in client.get(link, follow=True).text


def test_a_visitor_from_another_machine_signs_in_first(demo, client, viewer):
    assert client.get(MAILBOX, REMOTE_ADDR="192.0.2.1").status_code == 302
    client.force_login(viewer)
    assert client.get(MAILBOX, REMOTE_ADDR="192.0.2.1").status_code == 200


def test_only_the_demo_has_a_mailbox(client, staff):
    client.force_login(staff)
    assert client.get(MAILBOX).status_code == 404
