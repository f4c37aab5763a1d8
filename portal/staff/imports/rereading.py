from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Count, Max, QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.models import Import
from curves.refusals import Refusal
from portal.imports import rereading
from portal.jobs.imports import start_rereading
from portal.staff.frame.pages import ObjectPage, UseCasePage

INTRO = _(
    "The original is read as a new file would be. Later files still count over it, and no deadline outcome changes. "
    "The old values stay on record, but cannot be put back. The next settlement drafts any difference."
)


class ReadAgain(ObjectPage[Import]):
    slug = "reread"
    title = _("Read again")
    intro = INTRO
    icon = "sync"
    permission = "curves.change_import"
    template_name = "staff/imports/reread.html"

    @classmethod
    def is_offered_for(cls, subject: Import) -> bool:
        return subject.state == Import.State.DONE and subject.rereading == Import.Rereading.DIFFERS

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.is_offered_for(self.subject):
            try:
                kwargs["changes"] = rereading.changes(self.subject, self.request.arrived_at)
            except Refusal as refusal:
                kwargs["causes"] = refusal.causes
        else:
            kwargs["causes"] = [_("This import is not waiting to be read again.")]
        return super().get_context_data(**kwargs)

    def carry_out(self, form: forms.Form) -> str:
        rereading.read_again(self.subject, self.request.user, self.request.arrived_at)
        return str(_("The file has been read again."))


class ListedForm(forms.Form):
    through_id = forms.IntegerField(min_value=0, max_value=2**31, widget=forms.HiddenInput)


class ReadAllAgain(UseCasePage):
    slug = "reread_all"
    title = _("Read all again")
    intro = INTRO
    icon = "sync"
    permission = "curves.change_import"
    form_class = ListedForm
    template_name = "staff/imports/reread_all.html"

    @cached_property
    def listed(self) -> QuerySet[Import]:
        return rereading.imports_that_are(Import.Rereading.DIFFERS)

    @cached_property
    def sums(self) -> dict[str, int]:
        return self.listed.aggregate(
            count=Count("pk"), last=Max("pk", default=0), old_wh=Sum("stored_wh"), new_wh=Sum("reread_wh")
        )

    def unchecked_count(self) -> int:
        return rereading.imports_that_are(Import.Rereading.UNCHECKED).count()

    def get_initial(self) -> dict[str, Any]:
        return {"through_id": self.sums["last"]}

    def carry_out(self, form: ListedForm) -> str:
        count = rereading.ask_for_all(form.cleaned_data["through_id"], self.request.user)
        start_rereading()
        return _("Files being read again in the background: %(count)s.") % {"count": wording.number(count)}
