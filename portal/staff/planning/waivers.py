"""Waiving a week's exclusion, for one point or for all, and withdrawing a waiver."""

from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldBooleanWidget

from curves.models import SupplyPoint, Waiver
from curves.planning.waivers import exclusions, waive_exclusion, withdraw_waiver
from curves.refusals import Refusal
from portal.actions.guard import Preview
from portal.mail.decisions import tell_of_waiver
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.ui.fields import DayField, ReasonField

LATER_EFFECT = _("A week, month or year that has not ended shows its amounts only once it is settled.")


class WaiverForm(forms.Form):
    week = DayField(label=_("Week"), help_text=_("Its Monday."))
    point = forms.ModelChoiceField(
        SupplyPoint.objects.filter(supplies__has_curves=True).distinct(),
        label=_("Supply point"),
        required=False,
        empty_label=_("All points"),
        widget=UnfoldAdminSelectWidget,
    )
    reason = ReasonField()


class WaiveExclusion(UseCasePage):
    slug = "waive"
    title = _("Waive an exclusion")
    intro = _("Let an excluded week count for the weekly bonuses, if a fault of your own kept the readings out.")
    icon = "event_available"
    permission = "curves.add_waiver"
    form_class = WaiverForm
    preview = Preview.ALWAYS
    undo = _("You can withdraw it under Waivers, with a reason.")

    def get_initial(self) -> dict[str, Any]:
        latest = exclusions().order_by("-week").values_list("week", flat=True).first()
        return {"week": latest}

    def carry_out(self, form: WaiverForm) -> str:
        now = self.request.arrived_at
        waivers = waive_exclusion(**form.cleaned_data, by=self.request.user, now=now)
        for waiver in waivers:
            tell_of_waiver(waiver, now)
        self.effect.notes.append(str(LATER_EFFECT))
        return ngettext(
            "The week now counts for %(count)s point.", "The week now counts for %(count)s points.", len(waivers)
        ) % {"count": len(waivers)}


class WithdrawalForm(forms.Form):
    for_all = forms.BooleanField(
        label=_("Withdraw every point's waiver of this week"), required=False, widget=UnfoldBooleanWidget
    )
    reason = ReasonField()


class WithdrawWaiver(ObjectPage[Waiver]):
    slug = "withdraw"
    title = _("Withdraw the waiver")
    intro = _("The week is excluded again, and the next settlement drafts any difference.")
    icon = "undo"
    permission = "curves.change_waiver"
    form_class = WithdrawalForm
    preview = Preview.ALWAYS
    undo = _("You can waive the exclusion again.")

    @classmethod
    def is_offered_for(cls, subject: Waiver) -> bool:
        return subject.withdrawn_at is None

    def carry_out(self, form: WithdrawalForm) -> str:
        now, standing = self.request.arrived_at, Waiver.objects.filter(week=self.subject.week, withdrawn_at=None)
        waivers = list(standing.order_by("point")) if form.cleaned_data["for_all"] else [self.subject]
        if not waivers:
            raise Refusal(_("This waiver has already been withdrawn."))
        for waiver in waivers:
            withdraw_waiver(waiver, reason=form.cleaned_data["reason"], by=self.request.user, now=now)
            tell_of_waiver(waiver, now)
        self.effect.notes.append(str(LATER_EFFECT))
        return ngettext(
            "The week is excluded again for %(count)s point.",
            "The week is excluded again for %(count)s points.",
            len(waivers),
        ) % {"count": len(waivers)}


@admin.register(Waiver)
class WaiverAdmin(RecordAdmin):
    purpose = _("Excluded weeks that staff let count after all.")
    when_empty = _("None yet. Find the excluded weeks under Deadline outcomes.")
    list_display = ["point", "week", "reason", "granted_by", "granted_at", "withdrawn_at"]
    list_filter = ["week"]
    list_select_related = ["point", "granted_by"]
    search_fields = ["point__code", "point__name", "point__member__name", "reason"]
    fields = [*list_display, "withdrawn_by", "withdrawal_reason"]
    pages = [WaiveExclusion, WithdrawWaiver]
