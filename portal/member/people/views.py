"""The member's own list of people: everyone sees it, and a manager acts on it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST
from django_stubs_ext import StrOrPromise

from curves.codes import authorisation_of
from curves.models import Authorisation, Member, User
from curves.refusals import Refusal
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.actions.staleness import Subject
from portal.http import Request
from portal.models import AccessRequest
from portal.people import access, invitations
from portal.ui.attachments import AttachmentField

page_with_form = require_http_methods(["GET", "HEAD", "POST"])


class InvitationForm(forms.Form):
    name = forms.CharField(label=_("Full name"), max_length=120)
    email = forms.EmailField(label=_("Work e-mail"), max_length=254)
    is_manager = forms.BooleanField(required=False)


class LetterForm(forms.Form):
    letter = AttachmentField(label=_("Signed letter"), label_suffix="")


@login_required
@page_with_form
def people(request: Request) -> HttpResponse:
    member = _member(request)
    form = InvitationForm(request.POST if request.method == "POST" else None, label_suffix="")
    if form.is_bound:
        _require_manager(request)
    if form.is_valid():
        with _refusals_shown(request):
            with _action(request, _("Invite a colleague")):
                person = invitations.invite(member, **form.cleaned_data, by=request.user, now=request.arrived_at)
            return _done(request, gettext("An invitation is on its way to %(person)s."), person)
    standing = Authorisation.objects.filter(person=OuterRef("pk"), member=member, revoked_at=None)
    latest = AccessRequest.objects.filter(person=OuterRef("pk"), member=member)[:1]
    colleagues = _colleagues(member).annotate(
        code_state=Subquery(standing.values("code_state")),
        request_status=Subquery(latest.values("status")),
        request_reason=Subquery(latest.values("reason")),
    )
    context = {
        "form": form,
        "colleagues": colleagues,
        "authorised_count": sum(person.code_state is not None for person in colleagues),
        "manager_count": sum(person.is_manager for person in colleagues),
    }
    return render(request, "people/list.html", context)


@login_required
@require_POST
def resend_invitation(request: Request, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    with _refusals_shown(request):
        with _action(request, _("Resend the invitation"), person):
            invitations.send_invitation(person, by=request.user, now=request.arrived_at)
        return _done(request, gettext("An invitation is on its way to %(person)s."), person)
    return redirect("people")


@login_required
@page_with_form
def ask_authorisation(request: Request, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    form = LetterForm(request.POST, request.FILES) if request.method == "POST" else LetterForm()
    if form.is_valid():
        with _refusals_shown(request):
            with _action(request, _("Ask for authorisation"), person):
                access.ask_authorisation(person, form.cleaned_data["letter"], by=request.user, now=request.arrived_at)
            return _done(request, gettext("The supplier has your request for %(person)s."), person)
    return render(request, "people/authorise.html", {"form": form, "colleague": person})


@login_required
@require_POST
def withdraw_access_request(request: Request, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    with _refusals_shown(request):
        with _action(request, _("Withdraw the request"), *access.waiting_for(person)):
            access.withdraw_request(person, by=request.user, now=request.arrived_at)
        return _done(request, gettext("The request for %(person)s is withdrawn."), person)
    return redirect("people")


@login_required
@page_with_form
def revoke_authorisation(request: Request, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    if request.method == "POST":
        was_authorised = authorisation_of(person) is not None
        with _refusals_shown(request):
            with _action(request, _("Revoke the authorisation"), person):
                access.revoke(person, by=request.user, now=request.arrived_at)
            if not was_authorised:
                return _done(request, gettext("The request for %(person)s is withdrawn."), person)
            return _done(request, gettext("%(person)s can no longer change curves."), person)
    return render(request, "people/revoke.html", {"colleague": person})


@login_required
@page_with_form
def remove_colleague(request: Request, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    if request.method == "POST":
        with _refusals_shown(request):
            with _action(request, _("Remove from the portal"), person):
                access.remove(person, by=request.user, now=request.arrived_at)
            return _done(request, gettext("%(person)s can no longer sign in."), person)
    return render(request, "people/remove.html", {"colleague": person})


@login_required
@require_POST
def ask_new_code(request: Request) -> HttpResponse:
    back_url = reverse("personal_code")
    with _refusals_shown(request), action(request, _("Personal code"), back_url=back_url, subjects=[request.user]):
        access.ask_new_code(request.user, request.arrived_at)
    return redirect(back_url)


def _member(request: Request) -> Member:
    if request.user.member is None:
        raise Http404
    return request.user.member


def _colleagues(member: Member) -> QuerySet[User]:
    return member.people.filter(is_active=True, is_staff=False, is_superuser=False)


def _managed(request: Request, pk: int) -> User:
    person = get_object_or_404(_colleagues(_member(request)), pk=pk)
    _require_manager(request)
    return person


def _require_manager(request: Request) -> None:
    if not request.user.is_manager:
        raise PermissionDenied


def _action(request: Request, title: StrOrPromise, *subjects: Subject) -> AbstractContextManager[Effect]:
    return action(request, title, back_url=reverse("people"), subjects=subjects, preview=Preview.ON_ITS_PAGE)


@contextmanager
def _refusals_shown(request: Request) -> Iterator[None]:
    """A refusal ends the block, and the view goes on after it."""
    try:
        yield
    except Refusal as refusal:
        for cause in refusal.causes:
            messages.error(request, cause)


def _done(request: Request, outcome: str, person: User) -> HttpResponse:
    messages.success(request, outcome % {"person": person})
    return redirect("people")
