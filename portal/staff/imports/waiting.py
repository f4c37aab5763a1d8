from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.models import WaitingData
from curves.models.waiting import STILL_WAITING
from curves.refusals import Refusal
from portal.actions.guard import Preview
from portal.http import Request
from portal.imports.waiting import dismiss, examine, take_in
from portal.jobs.imports import run_import
from portal.queue.enqueue import enqueue
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage


class TryAgain(ObjectPage[WaitingData]):
    slug = "retry"
    title = _("Try to import them now")
    intro = _("They are checked like any file. If something looks wrong, they wait under Imports with a preview.")
    icon = "refresh"
    permission = "curves.add_import"
    preview = Preview.ON_ITS_PAGE

    def form_valid(self, form: forms.Form) -> HttpResponse:
        try:
            self.examined = examine(self.subject, self.request.arrived_at)
        except Refusal as refusal:
            return self.refuse(form, refusal)
        return super().form_valid(form)

    def carry_out(self, form: forms.Form) -> str:
        part = take_in(self.subject, self.examined, self.request.arrived_at)
        enqueue(run_import, part.pk)
        self.next_url = reverse("admin:curves_import_change", args=[part.pk])
        return ""

    def get_success_url(self) -> str:
        return self.next_url


class Dismiss(ObjectPage[WaitingData]):
    slug = "dismiss"
    title = _("Dismiss these data")
    intro = _("They leave the list, and will not be imported even if the point is added. This cannot be undone.")
    icon = "block"
    permission = "curves.change_waitingdata"

    def carry_out(self, form: forms.Form) -> str:
        dismiss(self.subject, self.request.arrived_at)
        return str(_("The data have been dismissed."))

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")


@admin.register(WaitingData)
class WaitingDataAdmin(RecordAdmin):
    purpose = _("Parts of deliveries that no supply point could take. Each is imported once its point can take it.")
    when_empty = _("Every delivery has found its points.")
    pages = [TryAgain, Dismiss]
    list_display = fields = ["point_code", "delivery", "received", "why"]
    list_select_related = ["delivery"]
    search_fields = ["point_code", "delivery__name"]

    def get_queryset(self, request: Request) -> QuerySet[WaitingData]:
        entries: QuerySet[WaitingData] = super().get_queryset(request)
        return entries.filter(STILL_WAITING)

    @admin.display(description=_("received"), ordering="delivery__received_at")
    def received(self, entry: WaitingData) -> str:
        return wording.moment(entry.delivery.received_at)

    @admin.display(description=_("why they wait"))
    def why(self, entry: WaitingData) -> str:
        return entry.cause or _("There is no supply point “%(code)s”. Add it first.") % {"code": entry.point_code}
