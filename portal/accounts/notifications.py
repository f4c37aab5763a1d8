"""The page on which a person chooses their mail and makes their calendar feed."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from portal.http import Request
from portal.mail.choices import choose, offered_kinds, wanted_kinds
from portal.mail.kinds import KINDS
from portal.models import CalendarFeed
from portal.ui.access import member_view


class ChoicesForm(forms.Form):
    kinds = forms.MultipleChoiceField(choices=[(name, kind.title) for name, kind in KINDS.items()], required=False)


@member_view
@require_http_methods(["GET", "HEAD", "POST"])
def notifications(request: Request) -> HttpResponse:
    person = request.user
    form = ChoicesForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        choose(person, form.cleaned_data["kinds"])
        messages.success(request, _("Your choice of mail is saved."))
        return redirect("notifications")
    context = {
        "form": form,
        "kinds": offered_kinds(person),
        "wanted": wanted_kinds(person),
        "feed": CalendarFeed.objects.filter(person=person).first(),
    }
    return render(request, "account/notifications.html", context)
