"""A person's private calendar of deadlines. A calendar program cannot sign in, so the address is the secret."""

import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from hashlib import sha256

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from curves import wording
from curves.models import SupplyPoint, User
from curves.planning.deadlines import Deadline, deadlines
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period, local_date, monday_of
from portal.accounts import ics
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.mail.compose import language_of
from portal.models import CalendarFeed
from portal.ui.access import member_view, points_of

WEEKS_AHEAD = 12
EVENT_LENGTH = timedelta(minutes=30)
# Counted from the event's end, which is the deadline.
ALARMS = ("-P1D", "-PT2H")


@never_cache
@member_view
def make_feed(request: Request) -> HttpResponse:
    """Replaces any earlier address. The new one goes straight into the answer, and is never stored."""
    if request.method != "POST":  # The answer's tab was opened again.
        return redirect("notifications")
    secret = secrets.token_urlsafe(32)
    issued = {"secret_hash": _hashed(secret), "issued_at": request.arrived_at}
    try:
        with _changing_feed(request):
            CalendarFeed.objects.update_or_create(person=request.user, defaults=issued)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("notifications")
    address = settings.SITE_URL + reverse("calendar_feed", args=[secret])
    return render(request, "account/calendar_address.html", {"address": address})


@login_required
@require_POST
def stop_feed(request: Request) -> HttpResponse:
    try:
        with _changing_feed(request):
            CalendarFeed.objects.filter(person=request.user).delete()
        messages.success(request, _("The calendar's address no longer works."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("notifications")


def _changing_feed(request: Request) -> AbstractContextManager[Effect]:
    """Neither a reload nor an old tab may stop an address that has just been given to a calendar."""
    title, feeds = _("Deadlines in your calendar"), list(CalendarFeed.objects.filter(person=request.user))
    return action(request, title, back_url=reverse("notifications"), subjects=feeds, preview=Preview.ON_ITS_PAGE)


@never_cache
@require_safe
def feed(request: Request, secret: str) -> HttpResponse:
    live = CalendarFeed.objects.filter(person__is_active=True).select_related("person__member")
    person = get_object_or_404(live, secret_hash=_hashed(secret)).person
    with translation.override(language_of(person)):
        content = ics.document(_calendar(person, request.arrived_at))
    return HttpResponse(content, content_type="text/calendar; charset=utf-8")


def _calendar(person: User, now: datetime) -> Iterator[str]:
    name = ics.text(_("Orobie deadlines"))
    yield from ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Orobie//Deadlines//EN")
    yield from (f"NAME:{name}", f"X-WR-CALNAME:{name}", "REFRESH-INTERVAL;VALUE=DURATION:PT1H", "X-PUBLISHED-TTL:PT1H")
    this_week = monday_of(local_date(now))
    for point in points_of(person):
        for deadline in deadlines(point, Period(this_week, this_week + (WEEKS_AHEAD + 1) * WEEK), now):
            yield from _event(point, deadline)
    yield "END:VCALENDAR"


def _event(point: SupplyPoint, deadline: Deadline) -> Iterator[str]:
    names = {"site": point.name or point.code, "days": wording.days(Period.week_of(deadline.week))}
    summary = ics.text(_("%(site)s: deadline for the curve of %(days)s") % names)
    url = settings.SITE_URL + reverse("curve_week", args=[point.code, deadline.week])
    notes = [_("Confirm any change by %(moment)s, Italian time.") % {"moment": wording.moment(deadline.closes_at)}]
    if deadline.verdict.moved:
        notes.append(_("The deadline moved because readings were missing."))
    if deadline.extension:
        notes.append(_("Extended by the supplier: %(reason)s") % {"reason": deadline.extension.reason})
    description = ics.text("\n".join([*notes, url]))
    yield from (
        "BEGIN:VEVENT",
        f"UID:deadline-{point.code}-{deadline.week}@orobie",
        f"DTSTAMP:{ics.instant(deadline.asked_at)}",
        # A deadline only ever moves later, so its delay rises with each change, as a sequence number must.
        f"SEQUENCE:{(deadline.closes_at - deadline.verdict.regular_at) // timedelta(seconds=1)}",
        f"DTSTART:{ics.instant(deadline.closes_at - EVENT_LENGTH)}",
        f"DTEND:{ics.instant(deadline.closes_at)}",
        f"SUMMARY:{summary}",
        f"DESCRIPTION:{description}",
        f"URL:{url}",
        "TRANSP:TRANSPARENT",
    )
    for before in ALARMS:
        yield from ("BEGIN:VALARM", "ACTION:DISPLAY", f"DESCRIPTION:{summary}", f"TRIGGER;RELATED=END:{before}")
        yield "END:VALARM"
    yield "END:VEVENT"


def _hashed(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()
