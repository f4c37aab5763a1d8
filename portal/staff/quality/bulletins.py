from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextareaWidget

from curves.rules.clock import Period, local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.mail.bulletins import publish_bulletin
from portal.models import Bulletin
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.ui.fields import DayField


class BulletinForm(forms.Form):
    start_date = DayField(label=_("First day"))
    last_date = DayField(label=_("Last day"))
    risk = forms.ChoiceField(label=_("Risk level"), choices=Bulletin.Risk.choices, widget=UnfoldAdminSelectWidget)
    text = forms.CharField(label=_("Text"), max_length=4000, widget=UnfoldAdminTextareaWidget({"rows": 6}))


class Publish(UseCasePage):
    slug = "publish"
    title = _("Publish a bulletin")
    intro = _("On its days it replaces any earlier one. Subscribers get it weekly, and daily at high risk.")
    icon = "campaign"
    permission = "portal.add_bulletin"
    form_class = BulletinForm
    preview = Preview.ALWAYS
    undo = _("A bulletin can be withdrawn, but mail already sent is not taken back.")

    def subjects(self) -> Sequence[Subject]:
        return [Bulletin]

    def get_initial(self) -> dict[str, Any]:
        today = local_date(self.request.arrived_at)
        return {"start_date": today, "last_date": Period.week_of(today).last_day}

    def carry_out(self, form: BulletinForm) -> str:
        given = form.cleaned_data
        days = Period.through(given["start_date"], given["last_date"])
        publish_bulletin(days, given["risk"], given["text"], self.request.arrived_at)
        self.effect.notes.append(str(self.intro))
        return str(_("The bulletin is published."))


class Withdraw(ObjectPage[Bulletin]):
    slug = "withdraw"
    title = _("Withdraw this bulletin")
    intro = _("Members will no longer see it. Mail already sent is not taken back.")
    icon = "delete"
    permission = "portal.delete_bulletin"
    preview = Preview.ALWAYS
    undo = _("To undo this, publish it again.")

    def carry_out(self, form: forms.Form) -> str:
        Bulletin.objects.filter(pk=self.subject.pk).delete()
        return str(_("The bulletin is withdrawn."))

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")


@admin.register(Bulletin)
class BulletinAdmin(RecordAdmin):
    purpose = _("The risk of a black-out, as members see it and subscribers get it by mail.")
    when_empty = _("There is no bulletin yet. Choose “Publish a bulletin”.")
    pages = [Publish, Withdraw]
    list_display = ["start_date", "last_date", "risk", "published_at"]
    fields = [*list_display, "text"]
    list_filter = ["risk"]
    search_fields = ["text"]
