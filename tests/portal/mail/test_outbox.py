from contextlib import closing
from datetime import timedelta

import time_machine
from django.utils import timezone

from portal.mail import outbox
from tests.faults.servers import MailServer
from tests.installation import free_port


def test_mail_waits_out_a_failed_server_and_then_goes_once(planner, settings, mailoutbox, jobs_run):
    working, now = settings.EMAIL_BACKEND, timezone.now()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    with jobs_run():
        outbox.post(planner, "code_waiting", "/", now, about="one")
    assert (planner.mail.get().failures, planner.mail.get().sent_at) == (1, None)

    settings.EMAIL_BACKEND = working
    with time_machine.travel(later := now + timedelta(minutes=5)), jobs_run():
        outbox.post(planner, "code_waiting", "/", later, about="one")
        outbox.sweep(later)
        outbox.sweep(later)
    assert [mail.to for mail in mailoutbox] == [[planner.email]]


def test_a_server_that_is_down_is_tried_once_for_all_the_mail_that_is_due(planner, settings, jobs_run):
    now = timezone.now()
    for about in "abc":
        planner.mail.create(key=about, posted_at=now, next_attempt_at=now)
    with closing(MailServer(fault="hangs up")) as server, jobs_run():
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        outbox.sweep(now)
    assert server.calls == 1
    assert [(mail.failures, mail.next_attempt_at > now) for mail in planner.mail.all()] == [(1, True)] * 3


def test_a_mail_that_cannot_be_written_shows_its_cause(planner):
    now = timezone.now()
    outbox.deliver(planner.mail.create(key="a", subject="two\nlines", posted_at=now, next_attempt_at=now).pk)
    assert "newlines" in planner.mail.get().last_error
