import pytest
from django.utils import timezone

from portal.mail import outbox
from portal.mail.choices import readers, wanted_kinds
from portal.mail.kinds import KINDS
from portal.models import MailChoice

PAGE = "/accounts/notifications/"
ON_AT_FIRST = [name for name in KINDS if name != "risk_bulletin"]


def test_a_choice_is_the_persons_own(client, planner, viewer):
    assert wanted_kinds(planner) == ON_AT_FIRST
    client.force_login(planner)
    client.post(PAGE, {"kinds": ["receipt"]})
    assert client.get(PAGE).text.count(" checked") == 1
    assert wanted_kinds(planner) == ["receipt"]
    assert wanted_kinds(viewer) == ["weekly_result", "statement_ready", "payment_overdue"]


@pytest.mark.parametrize("choice", [None, True, False])
def test_the_page_ticks_exactly_the_mail_that_is_sent(planner, viewer, choice):
    for person in (planner, viewer):
        if choice is not None:
            MailChoice.objects.bulk_create(MailChoice(person=person, kind=name, is_wanted=choice) for name in KINDS)
        assert wanted_kinds(person) == [name for name, kind in KINDS.items() if person in readers(kind, None)]


def test_an_unknown_kind_changes_nothing(client, planner):
    client.force_login(planner)
    assert "gossip" in client.post(PAGE, {"kinds": ["gossip"]}).text
    assert wanted_kinds(planner) == ON_AT_FIRST


def test_only_the_authorised_are_offered_reminders(client, viewer, staff):
    client.force_login(viewer)
    assert "Deadline reminder" not in client.get(PAGE).text
    client.force_login(staff)
    assert client.get(PAGE).status_code == 404


def test_staff_see_the_outbox_but_not_what_mail_says(client, planner, staff):
    outbox.post(planner, "code_waiting", "/private-path/", timezone.now(), about="one")
    planner.mail.update(failures=1, last_error="Connection refused")
    client.force_login(staff)
    for path in ("/admin/portal/mail/?state=unsent", f"/admin/portal/mail/{planner.mail.get().pk}/change/"):
        page = client.get(path).text
        assert "Connection refused" in page
        assert "private-path" not in page
    assert client.get("/admin/portal/mail/?body__contains=private").status_code == 400
