from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextareaWidget

from curves.files.contents import Ambiguous, Question
from curves.files.limits import check_size
from curves.models import Import
from curves.refusals import Refusal
from portal.actions import guard
from portal.actions.effects import Effect
from portal.imports import batches
from portal.imports.batches import UNIMPORTED
from portal.imports.interpret import PointNeeded, interpret
from portal.imports.preview import Preview, preview
from portal.imports.reach import can_be_rehearsed, changes_issued_months
from portal.jobs.imports import run_import
from portal.queue.enqueue import enqueue
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.imports.forms import ReviewForm, UploadForm
from portal.staff.imports.previews import previewed_if


class Upload(UseCasePage):
    slug = "upload"
    title = _("Upload a file")
    intro = _(
        "Readings or market prices, as CSV, Excel, XML or a zip of them. You see a preview before anything changes."
    )
    icon = "upload"
    permission = "curves.add_import"
    form_class = UploadForm
    template_name = "staff/imports/upload.html"

    def as_action(self) -> AbstractContextManager[Effect]:
        """It only keeps the file for review, and a large one must be read outside a transaction."""
        return nullcontext(Effect())

    def carry_out(self, form: UploadForm) -> str:
        choices, now = dict(form.cleaned_data), self.request.arrived_at
        file = choices.pop("file")
        check_size(file.name, file.size)
        data = file.read()
        batch = batches.new_import(
            data, file.name, Import.Channel.UPLOAD, now, received_by=self.request.user, **choices
        )
        if earlier := batches.earlier_import(batch):
            self.next_url = self.model_admin.url("change", earlier.pk)
            return _("This file was imported before, as “%(name)s”. Nothing has changed.") % {"name": earlier}
        with suppress(Ambiguous, PointNeeded):
            interpret(batch, data, now)
        if (twin := batches.waiting_twin(batch)) is None:
            batches.keep_original(batch, data)
        self.next_url = self.model_admin.url("review", (twin or batch).pk)
        return ""

    def get_success_url(self) -> str:
        return self.next_url


class Review(ObjectPage[Import]):
    slug = "review"
    title = _("Preview and import")
    icon = "preview"
    permission = "curves.add_import"
    form_class = ReviewForm
    template_name = "staff/imports/review.html"
    undo = _("To undo this, withdraw the import.")

    seen: Preview | None = None
    questions: tuple[Question, ...] = ()
    causes: list[str] = []

    @classmethod
    def is_offered_for(cls, subject: Import) -> bool:
        return subject.state in UNIMPORTED

    @cached_property
    def changes_issued(self) -> bool:
        return self.seen is not None and self.is_offered_for(self.subject) and changes_issued_months(self.seen)

    @cached_property
    def shows_euros(self) -> bool:
        return self.seen is not None and self.changes_issued and can_be_rehearsed(self.seen)

    def as_action(self) -> AbstractContextManager[Effect]:
        return previewed_if(self.shows_euros, self)

    def get_form_kwargs(self) -> dict[str, Any]:
        try:
            self.meaning = interpret(self.subject, batches.original_of(self.subject), self.request.arrived_at)
            self.seen = preview(self.meaning)
        except Ambiguous as ambiguous:
            self.questions = ambiguous.questions
        except Refusal as refusal:
            self.causes = refusal.causes
        return super().get_form_kwargs() | {"instance": self.subject, "questions": self.questions}

    def form_valid(self, form: ReviewForm) -> HttpResponse:
        """Only what has been previewed is imported, so a changed choice leads to a new preview."""
        if self.seen and set(form.changed_data) <= {"is_right"}:
            return super().form_valid(form)
        chosen = {name: form.cleaned_data[name] for name in form.Meta.fields}
        Import.objects.filter(pk=self.subject.pk, state__in=UNIMPORTED).update(**chosen, answers=form.answers())
        return redirect(self.request.path)

    def carry_out(self, form: ReviewForm) -> str:
        assert self.seen is not None
        if self.seen.doubts and not form.cleaned_data["is_right"]:
            raise Refusal(
                str(_("The file is far from the point's history. Confirm its figures, or change how it is read."))
            )
        batches.accept(self.subject, self.seen, self.request.arrived_at)
        if self.shows_euros:
            batches.store(self.subject, self.meaning, lambda: self.request.arrived_at)
            self.effect.told_in_notes.append("curves.import")
            self.effect.notes.append(_("The values of “%(name)s” will count.") % {"name": self.subject})
            return str(_("The file has been imported."))
        enqueue(run_import, self.subject.pk)
        return str(_("The import has started."))


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000, widget=UnfoldAdminTextareaWidget({"rows": 3}))


class Withdraw(ObjectPage[Import]):
    slug = "withdraw"
    title = _("Withdraw this import")
    intro = _("Its values stop counting and stay on record. The next settlement drafts any difference.")
    icon = "undo"
    permission = "curves.change_import"
    form_class = WithdrawalForm
    preview = guard.Preview.ALWAYS
    undo = _("To undo this, download the original and upload it again. It then counts as the latest file.")

    @classmethod
    def is_offered_for(cls, subject: Import) -> bool:
        return subject.state == Import.State.DONE

    def carry_out(self, form: WithdrawalForm) -> str:
        batches.withdraw(self.subject, **form.cleaned_data, by=self.request.user, now=self.request.arrived_at)
        return str(_("The import has been withdrawn."))


class Discard(ObjectPage[Import]):
    slug = "discard"
    title = _("Discard this file")
    intro = _("Nothing was imported from it, and it will no longer be listed.")
    icon = "delete"
    permission = "curves.add_import"

    @classmethod
    def is_offered_for(cls, subject: Import) -> bool:
        return subject.state in UNIMPORTED

    def carry_out(self, form: forms.Form) -> str:
        batches.discard(self.subject)
        return str(_("The file has been discarded."))

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")
