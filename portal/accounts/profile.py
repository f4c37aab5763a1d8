"""A person's own page: name and language, and the way to everything else about their account."""

from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from curves.models import User
from curves.refusals import Refusal
from portal.actions.guard import Preview, action
from portal.http import Request


class ProfileForm(forms.ModelForm[User]):
    language = forms.ChoiceField(
        label=_("Language"),
        help_text=_("For pages and mail. If pages follow your browser, mail is in your company's language."),
        choices=[("", _("As in my browser")), *settings.LANGUAGES],
        required=False,
    )

    class Meta:
        model = User
        fields = ["name", "language"]


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def profile(request: Request) -> HttpResponse:
    # A copy, so that a refused name does not show in the header.
    person = User.objects.get(pk=request.user.pk)
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=person, label_suffix="")
    if form.is_valid():
        title = _("Name and language")
        try:
            with action(request, title, back_url=request.path, subjects=[person], preview=Preview.ON_ITS_PAGE):
                person.save(update_fields=form.changed_data)
        except Refusal as refusal:
            for cause in refusal.causes:
                form.add_error(None, cause)
        else:
            with translation.override(person.language or translation.get_language_from_request(request)):
                messages.success(request, str(_("Your profile is saved.")))
            return redirect("profile")
    return render(request, "account/profile.html", {"form": form, "has_second_factor": is_mfa_enabled(person)})
