"""Finishing the preview of a change that reaches many contracts, a few at a time."""

import time
from datetime import datetime, timedelta
from typing import cast
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.contrib.messages.middleware import MessageMiddleware
from django.contrib.sessions.middleware import SessionMiddleware
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection, transaction
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.urls import resolve
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_htmx.middleware import HtmxDetails

from portal.actions.effects import Effect
from portal.actions.rehearsals import Rehearsed, add_amounts
from portal.actions.submissions import Diverted, Sending, Step, restore, set_sending
from portal.http import Request
from portal.models import Submission
from portal.queue.celery import app
from portal.queue.enqueue import enqueue

STALLED = timedelta(minutes=2)
PREVIEWS_KEPT = timedelta(days=1)
DONE_KEPT = timedelta(days=30)
# SQLite's waiting writers look for the lock ten times a second.
PAUSE_S = 0.15
PAUSE_AFTER_GIVING_WAY_S = 1


def sweep(now: datetime) -> None:
    for pk in Submission.objects.filter(progress_at__lt=now - STALLED).values_list("pk", flat=True):
        enqueue(work_out, pk)
    previews = Submission.objects.filter(done_at=None, sent_at__lt=now - PREVIEWS_KEPT)
    if (old := previews | Submission.objects.filter(sent_at__lt=now - DONE_KEPT)).exists():
        old.delete()


@app.task(name="portal.actions.background.work_out")
def work_out(submission_id: int) -> None:
    unfinished = Submission.objects.filter(pk=submission_id, done_at=None, progress_at__isnull=False)
    if (submission := unfinished.select_related("person").first()) is None:
        return
    effect = Effect.model_validate(submission.effect)
    done_count = len(effect.done_ids)
    with translation.override(effect.language or None):
        try:
            _go_on(submission, effect)
        except OperationalError:
            raise  # The database is busy or away, and the sweep tries again.
        except Exception:
            effect.give_up(_("The preview is not finished, so nothing was stored."))
            _store(submission, effect)
            raise
    if _store(submission, effect) and effect.waiting_ids:
        pause_s = PAUSE_S if connection.vendor == "sqlite" else 0
        time.sleep(pause_s if len(effect.done_ids) > done_count else PAUSE_AFTER_GIVING_WAY_S)
        enqueue(work_out, submission_id)


def _go_on(submission: Submission, effect: Effect) -> None:
    if rehearsed := _replay(submission, effect):
        add_amounts(effect, rehearsed, submission.sent_at)
    else:
        effect.give_up(_("Something changed while the preview was worked out. Go back, and send it again."))


def _store(submission: Submission, effect: Effect) -> bool:
    """Unless another run got here first."""
    same = Submission.objects.filter(pk=submission.pk, done_at=None, progress_at=submission.progress_at)
    progress_at = timezone.now() if effect.waiting_ids else None
    return bool(same.update(effect=effect.model_dump(mode="json"), progress_at=progress_at))


def _replay(submission: Submission, effect: Effect) -> Rehearsed | None:
    """Send the form to its view again, so that the preview comes from the very code that will carry it out."""
    request = _request_of(submission)
    set_sending(request, Sending(submission.key, Step.REPLAYED, effect))
    request.resolver_match = match = resolve(request.path)
    try:
        with transaction.atomic():
            match.func(request, *match.args, **match.kwargs)
            transaction.set_rollback(True)
    except Rehearsed as rehearsed:
        return rehearsed
    except (Diverted, Http404, PermissionDenied):
        pass
    return None


def _request_of(submission: Submission) -> Request:
    path, _mark, query = submission.path.partition("?")
    request = cast(Request, HttpRequest())
    request.method, request.GET = "POST", QueryDict(query)
    request.path = request.path_info = unquote(path)
    request.META |= {"QUERY_STRING": query, "HTTP_HOST": urlsplit(settings.SITE_URL).netloc}
    request.htmx = HtmxDetails(request)
    request.user, request.viewed_by, request.arrived_at = submission.person, None, submission.sent_at
    # The form passed this check when the person sent it.
    vars(request)["csrf_processing_done"] = True
    for middleware in (SessionMiddleware, MessageMiddleware):
        middleware(lambda _request: HttpResponse()).process_request(request)
    restore(request, submission)
    return request
