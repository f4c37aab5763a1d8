"""Knowing a form that was sent before, and keeping one while its preview is shown."""

import hashlib
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum, auto

from django.contrib import messages
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from portal.actions.effects import Effect
from portal.actions.tickets import FIELD, ticket_sent
from portal.http import Request
from portal.models import Submission, SubmittedFile

HALF_KEY = 32
RECENTLY = timedelta(hours=1)


class Step(Enum):
    SENT = auto()
    CONFIRMED = auto()
    REVISED = auto()
    """The person went back from the preview, to change what they typed."""
    REPLAYED = auto()
    """A job is working out more of the preview."""


@dataclass
class Sending:
    key: str
    step: Step = Step.SENT
    shown: Effect | None = None
    reason: str = ""
    is_done: bool = False
    is_repeat: bool = False


class Diverted(Exception):
    """The action did not go ahead. The middleware answers with this response in place of the view's."""

    def __init__(self, response: HttpResponse) -> None:
        self.response = response


def sending_of(request: Request) -> Sending:
    sending: Sending | None = vars(request).get("sending")
    return sending or set_sending(request, Sending(_key_of(request)))


def set_sending(request: HttpRequest, sending: Sending) -> Sending:
    vars(request)["sending"] = sending
    return sending


def claim(request: Request, effect: Effect) -> None:
    """Inside the action's transaction, so that a second click waits here and then finds it done."""
    submission = _stored(request, next_url=effect.back_url, effect=effect.model_dump(mode="json"))
    if not Submission.objects.filter(pk=submission.pk, done_at=None).update(done_at=request.arrived_at, data=""):
        submission.refresh_from_db()
        sending_of(request).is_repeat = True
        raise Diverted(already_done(request, submission))
    submission.files.all().delete()


def doubts_of_repeating(request: Request) -> list[str]:
    """Back can fetch a new form, which the browser then fills in as before. Only the person knows if they meant it."""
    key = sending_of(request).key
    alike = Submission.objects.filter(person=request.user, key__startswith=key[:HALF_KEY]).exclude(key=key)
    if alike.filter(done_at__gt=request.arrived_at - RECENTLY).exists():
        return [_("You did exactly this less than an hour ago. If you confirm, it is done a second time.")]
    return []


def already_done(request: HttpRequest, submission: Submission) -> HttpResponse:
    own_words = submission.effect.get("if_repeated")
    messages.info(request, own_words or _("This is done already, and has not been repeated."))
    return redirect(submission.next_url)


@transaction.atomic
def keep(request: Request, effect: Effect) -> Submission:
    submission = _stored(request, next_url=effect.back_url)
    kept = {"data": request.POST.urlencode(), "effect": effect.model_dump(mode="json"), "sent_at": request.arrived_at}
    progress_at = request.arrived_at if effect.waiting_ids else None
    if Submission.objects.filter(pk=submission.pk, done_at=None).update(**kept, progress_at=progress_at):
        submission.files.all().delete()
        SubmittedFile.objects.bulk_create(
            SubmittedFile(submission=submission, field=field, name=file.name or "", content=b"".join(file.chunks()))
            for field, file in _files(request)
        )
    return submission


def restore(request: HttpRequest, submission: Submission) -> None:
    """The view then sees the form as it was first sent."""
    request.POST = QueryDict(submission.data)
    request.FILES.clear()
    for file in submission.files.order_by("pk"):
        request.FILES.appendlist(file.field, SimpleUploadedFile(file.name, bytes(file.content)))


def preview_url(submission: Submission) -> str:
    in_admin = submission.path.startswith(reverse("admin:index"))
    return reverse("admin:action_preview" if in_admin else "action_preview", args=[submission.key])


def _stored(request: Request, **defaults: object) -> Submission:
    defaults |= {"person": request.user, "path": request.get_full_path(), "sent_at": request.arrived_at}
    return Submission.objects.get_or_create(key=sending_of(request).key, defaults=defaults)[0]


def _key_of(request: Request) -> str:
    """Its first half stands for what was said, and its second for the filling of the form that said it."""
    if (ticket := ticket_sent(request)) is None:
        return secrets.token_hex(HALF_KEY)
    fields = sorted(each for each in request.POST.lists() if each[0] not in ("csrfmiddlewaretoken", FIELD))
    files = [(field, _digest(file)) for field, file in _files(request)]
    halves = repr((request.user.pk, request.get_full_path(), fields, files)), str(ticket)
    return "".join(salted_hmac("portal.actions", half, algorithm="sha256").hexdigest()[:HALF_KEY] for half in halves)


def _files(request: HttpRequest) -> Iterator[tuple[str, UploadedFile]]:
    return ((field, file) for field, files in request.FILES.lists() for file in files)


def _digest(file: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
