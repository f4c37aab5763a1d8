from datetime import timedelta

import time_machine
from django.utils import timezone

from portal.mail import outbox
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
