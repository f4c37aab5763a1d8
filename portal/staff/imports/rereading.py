from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import Count, Max, QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.models import Import
from curves.refusals import Refusal
from portal.actions.effects import Effect
from portal.imports import rereading
from portal.imports.reach import can_be_reread_at_once
from portal.jobs.imports import start_rereading
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.imports.previews import previewed_if


class _Rereading(UseCasePage):
    """What is small enough is read at once, after a preview of its euros. The rest is left to a job."""

    intro = _(
        "The original is read as a new file would be. Later files still count over it, and no deadline outcome "
        "changes. The old values stay on record, but cannot be put back. The next settlement drafts any difference."
    )
    icon = "sync"
    permission = "curves.change_import"
    undo = _("This cannot be undone, but an import can still be withdrawn.")

    @property
    def listed(self) -> QuerySet[Import]:
        return rereading.imports_that_are(Import.Rereading.DIFFERS)

    @cached_property
    def shows_euros(self) -> bool:
        return can_be_reread_at_once(self.listed)

    def as_action(self) -> AbstractContextManager[Effect]:
        return previewed_if(self.shows_euros, self)

    def say_what_is_read(self, batches: QuerySet[Import]) -> None:
        self.effect.told_in_notes.append("curves.import")
        self.effect.notes += [_("“%(name)s” will be read again.") % {"name": each} for each in batches.order_by("pk")]

    def leave_to_job(self, batches: QuerySet[Import]) -> str:
        count = rereading.ask_for(batches, self.request.user)
        transaction.on_commit(start_rereading)
        return _("Files being read again in the background: %(count)s.") % {"count": wording.number(count)}


class ReadAgain(_Rereading, ObjectPage[Import]):
    slug = "reread"
    title = _("Read again")
    template_name = "staff/imports/reread.html"

    @property
    def listed(self) -> QuerySet[Import]:
        return super().listed.filter(pk=self.subject.pk)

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
        if not self.shows_euros:
            return self.leave_to_job(self.listed)
        self.say_what_is_read(self.listed)
        rereading.read_again(self.subject, self.request.user, self.request.arrived_at)
        return str(_("The file has been read again."))


class ListedForm(forms.Form):
    through_id = forms.IntegerField(min_value=0, max_value=2**31, widget=forms.HiddenInput)


class ReadAllAgain(_Rereading):
    slug = "reread_all"
    title = _("Read all again")
    form_class = ListedForm
    template_name = "staff/imports/reread_all.html"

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
        # None that was listed after the page was opened has been seen.
        seen = self.listed.filter(pk__lte=form.cleaned_data["through_id"])
        if not self.shows_euros:
            return self.leave_to_job(seen)
        if not seen.exists():
            raise Refusal(str(_("No import is waiting to be read again.")))
        self.say_what_is_read(seen)
        by, now = self.request.user, self.request.arrived_at
        count = sum(rereading.read_again_or_recheck(batch, by, now) for batch in seen.order_by("pk"))
        return _("Files read again: %(count)s.") % {"count": wording.number(count)}
