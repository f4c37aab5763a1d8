"""Members' requests for authorisations and codes."""

from collections.abc import Sequence

from django import forms
from django.contrib import admin
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.models import AccessRequest
from portal.people import access
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import ReasonField


class AnswerPage(ObjectPage[AccessRequest]):
    permission = "curves.add_authorisation"

    def subjects(self) -> Sequence[Subject]:
        """The letter names the person as they were."""
        return [self.subject, self.subject.person]

    @classmethod
    def is_offered_for(cls, subject: AccessRequest) -> bool:
        return subject.status == AccessRequest.Status.WAITING


class Approve(AnswerPage):
    slug = "approve"
    title = _("Approve and issue the code")
    intro = _("Check the signed letter, if there is one. The person collects the code in the portal: you never see it.")
    icon = "verified_user"
    preview = Preview.ALWAYS
    undo = _("You can revoke the authorisation at any time.")

    def carry_out(self, form: forms.Form) -> str:
        access.approve(self.subject, by=self.request.user, now=self.request.arrived_at)
        return _("A new code is waiting for %(person)s in the portal.") % {"person": self.subject.person}


class DeclineForm(forms.Form):
    reason = ReasonField()


class Decline(AnswerPage):
    slug = "decline"
    title = _("Decline the request")
    intro = _("The reason is mailed to the member. Say what they should do next.")
    icon = "block"
    form_class = DeclineForm
    preview = Preview.ON_ITS_PAGE

    def carry_out(self, form: forms.Form) -> str:
        access.decline(self.subject, form.cleaned_data["reason"], by=self.request.user, now=self.request.arrived_at)
        return str(AccessRequest.Status.DECLINED.label)


@admin.register(AccessRequest)
class AccessRequestAdmin(RecordAdmin):
    purpose = _("What members ask for: a person's authorisation, or a new personal code.")
    when_empty = _("No request has come in. Members send them from the portal, and you get a mail.")
    list_display = ["person", "member", "kind", "asked_at", "status"]
    list_filter = ["status", "kind"]
    list_select_related = ["person", "member"]
    search_fields = ["person__name", "person__email", "member__name", "member__code"]
    readonly_fields = ["address", "letter_link"]
    fieldsets = [
        (None, {"fields": ["kind", "person", "address", "member", "letter_link", "asked_by", "asked_at"]}),
        (_("Outcome"), {"fields": ["status", "reason", "closed_by", "closed_at"]}),
    ]
    pages = [Approve, Decline]

    @admin.display(description=_("e-mail"))
    def address(self, asked: AccessRequest) -> str:
        return asked.person.email

    @admin.display(description=_("signed letter"))
    def letter_link(self, asked: AccessRequest) -> str:
        if asked.letter is None:
            return self.empty_value_display
        url = reverse("attachment", args=[asked.letter_id])
        return format_html('<a class="staff-button" href="{}">{}</a>', url, asked.letter)
