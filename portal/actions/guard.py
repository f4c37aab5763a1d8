"""The block inside which a view calls its use case."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import Enum, auto

from django.contrib import messages
from django.db import transaction
from django.shortcuts import redirect
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from curves.actions import with_reason
from curves.refusals import Refusal
from portal.actions.background import work_out
from portal.actions.effects import Effect
from portal.actions.rehearsals import Rehearsed, add_amounts, rehearse
from portal.actions.staleness import Subject, refuse_if_stale
from portal.actions.submissions import (
    Diverted,
    Sending,
    Step,
    claim,
    doubts_of_repeating,
    keep,
    preview_url,
    sending_of,
)
from portal.actions.telling import tell_members
from portal.actions.traces import Traces, tracing
from portal.http import Request
from portal.queue.enqueue import enqueue


class Preview(Enum):
    ALWAYS = auto()
    IF_BILLED = auto()
    """Whenever the change reaches a contract, or the view has a doubt."""
    ON_ITS_PAGE = auto()
    """The page has shown all of the effect already."""


@contextmanager
def action(
    request: Request,
    title: StrOrPromise,
    *,
    back_url: str,
    subjects: Sequence[Subject] = (),
    preview: Preview = Preview.IF_BILLED,
    undo: StrOrPromise = "",
    if_repeated: StrOrPromise = "",
) -> Iterator[Effect]:
    """Carry the block out once, on a fresh page, and only after the person has seen what it does.

    The form needs `{% ticket %}`. The block may add `notes` and `doubts` to the effect that it is given. It runs once
    for the preview, which is rolled back, and again when that is confirmed. So whatever it does outside the database
    must wait for the commit. A stale page raises `Refusal`, and so, with no cause, does going back from the preview.
    """
    sending, now = sending_of(request), request.arrived_at
    if sending.step is Step.REVISED:
        raise Refusal
    effect = Effect(title=str(title), back_url=back_url, undo=str(undo), if_repeated=str(if_repeated))
    effect.language = get_language()
    try:
        with transaction.atomic(), with_reason(sending.reason):
            claim(request, effect)
            refuse_if_stale(request, subjects)
            with tracing(request) as traces:
                yield effect
            # Again, now that the rows are locked: a colleague's change may have been committed meanwhile.
            refuse_if_stale(request, subjects, [entry.pk for entry in traces.entries])
            if sending.step is Step.REPLAYED and sending.shown:
                raise rehearse(sending.shown, now)
            if preview is not Preview.ON_ITS_PAGE:
                effect.doubts += doubts_of_repeating(request)
            if not _may_go_ahead(sending, preview, effect, traces):
                traces.describe(effect)
                raise rehearse(effect, now)
            if sending.shown and request.user.is_staff:
                tell_members(sending.shown, traces.entries, sending.key, now)
    except Rehearsed as rehearsed:
        if sending.step is Step.REPLAYED:
            raise
        add_amounts(effect, rehearsed, now)
        raise _to_preview(request, effect) from None
    sending.is_done = True


def _may_go_ahead(sending: Sending, preview: Preview, effect: Effect, traces: Traces) -> bool:
    if sending.shown:
        return sending.shown.footprint == traces.footprint() and sending.shown.doubts == effect.doubts
    if effect.doubts or preview is Preview.ALWAYS:
        return False
    return preview is Preview.ON_ITS_PAGE or not traces.contract_ids()


def _to_preview(request: Request, effect: Effect) -> Diverted:
    # Reading them drops what the block said of a change that has not been made.
    list(messages.get_messages(request))
    if sending_of(request).shown:
        text = _("Something has changed since you saw the preview, so nothing was stored. This is the effect now.")
        messages.warning(request, text)
    submission = keep(request, effect)
    if effect.waiting_ids:
        enqueue(work_out, submission.pk)
    return Diverted(redirect(preview_url(submission)))
