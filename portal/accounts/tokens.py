"""A person's own API tokens."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from curves.refusals import Refusal
from portal.actions.guard import action
from portal.http import Request
from portal.models import Scope, Token
from portal.people.tokens import ALREADY_MADE, PERSONAL_SCOPES, issue_token, revoke_token
from portal.ui.access import member_view


class TokenForm(forms.Form):
    name = forms.CharField(max_length=80)
    scopes = forms.MultipleChoiceField(
        choices=[(scope.value, scope.label) for scope in PERSONAL_SCOPES],
        initial=[Scope.READ.value],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Choose what the token may do: read data, read documents or submit curves.")},
    )


@never_cache
@member_view
@require_http_methods(["GET", "HEAD", "POST"])
def api_tokens(request: Request) -> HttpResponse:
    person, secret = request.user, None
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            with action(request, _("New token"), back_url=reverse("api_tokens"), if_repeated=ALREADY_MADE):
                secret = issue_token(**form.cleaned_data, person=person, now=request.arrived_at)[1]
        except Refusal as refusal:
            for cause in refusal.causes:
                form.add_error(None, cause)
    tokens = Token.objects.filter(person=person, revoked_at=None, member=person.member_id)
    return render(request, "account/api_tokens.html", {"form": form, "secret": secret, "tokens": tokens})


@login_required
@require_POST
def revoke_api_token(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=pk, person=request.user)
    revoke_token(token, request.arrived_at)
    messages.success(request, gettext("The token “%(name)s” no longer works.") % {"name": token})
    return redirect("api_tokens")
