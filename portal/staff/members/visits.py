from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from curves.models import User
from portal.models import Visit
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.ui.visits import can_be_visited, may_visit, start_visit


class SeeAsPerson(ObjectPage[User]):
    slug = "see_as"
    title = _("See the portal as this person")
    intro = _("You can look but change nothing, and their personal settings stay hidden. This goes on record.")
    icon = "visibility"
    permission = "portal.add_visit"

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return can_be_visited(subject)

    def admit(self) -> None:
        if not may_visit(self.request.user):
            raise PermissionDenied
        super().admit()

    def carry_out(self, form: forms.Form) -> str:
        start_visit(self.request, self.subject)
        return ""

    def get_success_url(self) -> str:
        return reverse("home")


@admin.register(Visit)
class VisitAdmin(RecordAdmin):
    purpose = _("When staff saw the portal as a member's person.")
    when_empty = _("None yet. To look, open a person and choose “See the portal as this person”.")
    list_display = ["started_at", "ended_at", "staff", "person", "member"]
    list_display_links = None
    list_filter = ["started_at"]
    list_select_related = ["staff", "person", "member"]
    search_fields = ["staff__name", "person__name", "person__email", "member__name"]
