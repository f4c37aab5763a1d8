"""A form page that calls one use case. List it in the `pages` of its model's admin, which gives it a URL and a link."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.views.generic import FormView
from django_stubs_ext import StrOrPromise

from curves.refusals import Refusal
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.actions.staleness import Subject
from portal.http import Request

if TYPE_CHECKING:
    from portal.staff.frame.base import StaffAdmin

M = TypeVar("M", bound=Model)


class UseCasePage(FormView[Any]):
    """GET explains and asks; POST carries out, as an `action`. A refusal shows its causes and keeps what was typed."""

    slug: ClassVar[str]
    title: ClassVar[StrOrPromise]
    permission: ClassVar[str]
    intro: ClassVar[StrOrPromise] = ""
    icon: ClassVar[str] = "edit"
    route: ClassVar[str] = "{slug}/"
    preview: ClassVar[Preview] = Preview.IF_BILLED
    undo: ClassVar[StrOrPromise] = ""
    """How this can be undone, or that it cannot."""
    if_repeated: ClassVar[StrOrPromise] = ""

    form_class: type[forms.BaseForm] = forms.Form
    template_name = "staff/use_case.html"
    model_admin: "StaffAdmin" = None  # type: ignore[assignment]  # Given to `as_view`.
    request: Request
    effect: Effect
    """While `carry_out` runs, for its notes and doubts."""
    given: dict[str, Any]
    """The valid form's values, for `subjects` that are chosen in the form."""

    def carry_out(self, form: Any) -> str:
        """Call the use case, and say what was done, unless the next page shows it."""
        raise NotImplementedError

    def subjects(self) -> Sequence[Subject]:
        """What the page is about. If any of it changes while the page is open, the page is refused."""
        return ()

    def as_action(self) -> AbstractContextManager[Effect]:
        """A page that changes nothing, or only keeps a file for review, stands outside with `nullcontext`."""
        options: dict[str, Any] = {"subjects": self.subjects(), "preview": self.preview, "undo": self.undo}
        return action(self.request, self.title, back_url=self.back_url(), if_repeated=self.if_repeated, **options)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.admit()
        return super().dispatch(request, *args, **kwargs)

    def admit(self) -> None:
        if not (self.request.user.has_perm(self.permission) and self.model_admin.has_view_permission(self.request)):
            raise PermissionDenied

    def form_valid(self, form: Any) -> HttpResponse:
        self.given = form.cleaned_data
        try:
            with self.as_action() as self.effect:
                outcome = self.carry_out(form)
        except Refusal as refusal:
            return self.refuse(form, refusal)
        if outcome:
            messages.success(self.request, outcome)
        return redirect(self.get_success_url())

    def refuse(self, form: forms.BaseForm, refusal: Refusal) -> HttpResponse:
        for cause in refusal.causes:
            form.add_error(None, cause)
        return self.form_invalid(form)

    def get_success_url(self) -> str:
        return self.back_url()

    def back_url(self) -> str:
        return self.model_admin.url("changelist")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        shared = self.model_admin.admin_site.each_context(self.request)
        return super().get_context_data(**shared, title=self.title, opts=self.model_admin.opts, **kwargs)


class ObjectPage(UseCasePage, Generic[M]):
    """One that acts on a single object, and is linked from that object's page."""

    route = "<int:pk>/{slug}/"
    subject: M

    @classmethod
    def is_offered_for(cls, subject: M) -> bool:
        """Whether to show the link. The use case still decides whether it goes ahead."""
        return True

    def admit(self) -> None:
        super().admit()
        if (subject := self.model_admin.get_object(self.request, str(self.kwargs["pk"]))) is None:
            raise Http404
        self.subject = subject

    def subjects(self) -> Sequence[Subject]:
        return [self.subject]

    def back_url(self) -> str:
        return self.model_admin.url("change", self.subject.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(original=self.subject, **kwargs)
