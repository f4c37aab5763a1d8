"""What `guard.action` needs done before its view runs, and after."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext as _

from portal.actions.effects import Effect
from portal.actions.submissions import (
    Diverted,
    Sending,
    Step,
    already_done,
    preview_url,
    restore,
    sending_of,
    set_sending,
)
from portal.actions.tickets import ticket_sent
from portal.http import Handler, Request
from portal.models import Submission

LONGEST_REASON = 1000


class ActionMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: Request) -> HttpResponse:
        response = self.get_response(request)
        sending: Sending | None = vars(request).get("sending")
        if sending is None or sending.is_repeat:
            return response
        if not sending.is_done and (done := _done(sending)):
            # The other click finished while this one was in its view. Reading the messages drops the view's objection.
            list(messages.get_messages(request))
            return already_done(request, done)
        if sending.is_done and (next_url := response.get("Location")):
            Submission.objects.filter(key=sending.key).update(next_url=next_url)
        return response

    def process_view(self, request: Request, *_view: Any) -> HttpResponse | None:
        """A repeat is answered here, since its form might no longer be valid, or its object no longer exist."""
        if request.method != "POST" or request.path.startswith("/api/") or not request.user.is_authenticated:
            return None
        if key := request.POST.get("previewed"):
            return _take_up(request, key.replace("\0", ""))
        if ticket_sent(request) and (done := _done(sending_of(request))):
            sending_of(request).is_repeat = True
            return already_done(request, done)
        return None

    def process_exception(self, request: Request, exception: Exception) -> HttpResponse | None:
        return exception.response if isinstance(exception, Diverted) else None


def _done(sending: Sending) -> Submission | None:
    return Submission.objects.filter(key=sending.key, done_at__isnull=False).first()


def _take_up(request: Request, key: str) -> HttpResponse | None:
    """One of the preview's two buttons was pressed."""
    submission = Submission.objects.filter(key=key, person=request.user, path=request.get_full_path()).first()
    if submission is None:
        messages.error(request, _("This preview is too old, and nothing was stored. Fill in the form again."))
        return redirect(request.get_full_path())
    if submission.done_at:
        return already_done(request, submission)
    shown = Effect.model_validate(submission.effect)
    if "revise" in request.POST:
        set_sending(request, Sending(key, Step.REVISED))
    else:
        reason = request.POST.get("why", "").replace("\0", "").strip()[:LONGEST_REASON]
        if objection := _objection(shown, reason, has_checked="checked" in request.POST):
            messages.error(request, objection)
            return redirect(preview_url(submission))
        set_sending(request, Sending(key, Step.CONFIRMED, shown, "" if shown.has_reason else reason))
    translation.activate(shown.language or translation.get_language())
    restore(request, submission)
    return None


def _objection(shown: Effect, reason: str, *, has_checked: bool) -> str | None:
    if shown.waiting_ids or shown.refusal:
        return _("The preview is not finished, so nothing was stored.")
    if shown.needs_reason and not reason:
        return _("Give a reason. It stays on record.")
    if shown.doubts and not has_checked:
        return _("Tick the box to say that you have checked this, or go back and change it.")
    return None
