"""Django's own add, change and delete views, each carried out as an `action`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from unfold.admin import ModelAdmin

from curves.refusals import Refusal
from portal.actions.edits import EditsOnlyForm
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.actions.staleness import Subject
from portal.http import Request


class _NotStored(Exception):
    """The form has errors, so it must not count as done."""


@dataclass
class _Attempt:
    effect: Effect | None = None
    refusal: Refusal | None = None
    successes: list[Callable[[], None]] = field(default_factory=list)
    """Django's messages, which wait until the change is certain."""


class ActionAdmin(ModelAdmin):
    preview = Preview.IF_BILLED
    undo: StrOrPromise = ""
    """How adding or changing can be undone, or that it cannot."""
    undo_delete: StrOrPromise = ""

    def url(self, page: str, *args: object) -> str:
        return reverse(f"admin:{self._url_name(page)}", args=args)

    def subjects(self, obj: Any) -> Sequence[Subject]:
        """What makes a page stale. `obj` is None on the page that adds one."""
        return [obj] if obj else []

    def effect_of(self, request: Request) -> Effect:
        """For `save_model` and `delete_model`, to add notes and doubts."""
        return _attempt(request).effect or Effect()

    def get_form(self, request: Request, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        return type(form)(form.__name__, (EditsOnlyForm, form), {"refusal": _attempt(request).refusal})

    def changeform_view(self, request: Request, object_id: str | None = None, *args: Any, **kwargs: Any) -> Any:
        view = partial(super().changeform_view, request, object_id, *args, **kwargs)
        if request.method != "POST":
            return view()
        obj = self.get_object(request, unquote(object_id)) if object_id else None
        if object_id and obj is None:
            return view()
        title = _("Change %(name)s") if obj else _("Add %(name)s")
        try:
            return self._carry_out(request, view, obj, title % {"name": self.opts.verbose_name}, self.undo)
        except Refusal as refusal:
            _attempt(request).refusal = refusal
            return view()

    def delete_view(self, request: Request, object_id: str, extra_context: dict[str, Any] | None = None) -> Any:
        view = partial(super().delete_view, request, object_id, extra_context)
        obj = self.get_object(request, unquote(object_id)) if request.method == "POST" else None
        if obj is None or not self.has_delete_permission(request, obj):
            return view()
        title = _("Delete %(name)s") % {"name": self.opts.verbose_name}
        undo = self.undo_delete or _("This cannot be undone, but the audit trail keeps what is deleted.")
        try:
            return self._carry_out(request, view, obj, title, undo)
        except Refusal as refusal:
            return refused(request, refusal, self.url("change", obj.pk))

    def render_change_form(self, request: Request, context: dict[str, Any], **kwargs: Any) -> Any:
        """A refusal speaks for itself, without Django's request to correct the errors."""
        own: dict[str, Any] = {"errors": []} if _attempt(request).refusal else {}
        return super().render_change_form(request, context | own, **kwargs)

    def message_user(self, request: Request, *args: Any, **kwargs: Any) -> None:
        say = partial(super().message_user, request, *args, **kwargs)
        if _attempt(request).effect:
            _attempt(request).successes.append(say)
        else:
            say()

    def _carry_out(
        self, request: Request, view: Callable[[], HttpResponse], obj: Any, title: str, undo: StrOrPromise
    ) -> HttpResponse:
        attempt = _attempt(request)
        back_url = self.url("change", obj.pk) if obj else self.url("changelist")
        guard = action(request, title, back_url=back_url, subjects=self.subjects(obj), preview=self.preview, undo=undo)
        with suppress(_NotStored), guard as attempt.effect:
            response = view()
            if not isinstance(response, HttpResponseRedirect):
                raise _NotStored
        for say in attempt.successes:
            say()
        return response

    def _url_name(self, page: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{page}"


def refused(request: Request, refusal: Refusal, back_url: str) -> HttpResponse:
    for cause in refusal.causes:
        messages.error(request, cause)
    return redirect(back_url)


def _attempt(request: Request) -> _Attempt:
    """An admin serves many requests at once, so this is kept on the request."""
    attempt: _Attempt = vars(request).setdefault("admin_attempt", _Attempt())
    return attempt
