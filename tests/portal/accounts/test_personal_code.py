import re

from curves import codes
from portal.people.code_mail import announce_code

PAGE = "/accounts/code/"
SHOWN = re.compile(r">(\d{4} \d{4})<")


def test_a_waiting_code_is_shown_once_on_request_and_never_cached(client, planner):
    codes.issue_code(planner)
    client.force_login(planner)
    assert not SHOWN.search(client.get(PAGE).text)

    response = client.post(PAGE)
    again = client.post(PAGE).text

    assert "no-store" in response["Cache-Control"]
    assert codes.objection_to_code(planner, SHOWN.search(response.text)[1]) is None
    assert "No code is waiting" in again
    assert not SHOWN.search(again)


def test_a_viewer_learns_how_to_be_authorised(client, viewer):
    client.force_login(viewer)
    assert "authorise you in writing" in client.post(PAGE).text


def test_a_locked_code_is_explained(client, planner):
    for _ in range(codes.MAX_ATTEMPTS):
        codes.objection_to_code(planner, "wrong")
    client.force_login(planner)
    assert "is locked" in client.get(PAGE).text


def test_the_announcement_is_in_the_persons_language_else_the_members(planner, settings, mailoutbox, transactional_db):
    planner.name = "Ufficio dell'energia & acquisti"
    announce_code(planner)
    planner.language = "en"
    announce_code(planner)

    italian, english = mailoutbox
    assert "codice personale" in italian.subject
    assert english.subject == "Your Orobie personal code is waiting"
    assert planner.name in english.body
    assert settings.SITE_URL + PAGE in english.body
