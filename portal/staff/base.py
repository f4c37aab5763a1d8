"""What every model's admin shares."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise
from unfold.admin import ModelAdmin

from curves.refusals import Refusal
from portal.http import Request
from portal.staff.export import csv_response
from portal.staff.pages import ObjectPage, UseCasePage


class Link(NamedTuple):
    title: StrOrPromise
    icon: str
    url: str


class StaffAdmin(ModelAdmin):
    pages: Sequence[type[UseCasePage]] = ()
    related_lists: Sequence[tuple[type[Model], str]] = ()
    """The lists that an object's page links to, each with the lookup that leads back to the object."""
    lent_pages: Sequence[tuple[type[Model], type[UseCasePage]]] = ()
    """Pages that this admin adds to those of other models."""

    actions = None
    show_full_result_count = False
    list_per_page = 50
    list_before_template = change_form_outer_before_template = "staff/links.html"

    def url(self, page: str, *args: object) -> str:
        return reverse(f"admin:{self._url_name(page)}", args=args)

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(
                page.route.format(slug=page.slug),
                self.admin_site.admin_view(page.as_view(model_admin=self)),
                name=self._url_name(page.slug),
            )
            for page in self._all_pages()
        ]
        export = self.admin_site.admin_view(require_safe(self.export_list))
        return [*own, path("list.csv", export, name=self._url_name("csv")), *super().get_urls()]

    def export_list(self, request: Request) -> HttpResponseBase:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        try:
            return csv_response(self.get_changelist_instance(request))
        except IncorrectLookupParameters:
            cause = _("Nothing was exported: a filter is not valid. Choose the filters again.")
            return refused(request, Refusal(cause), self.url("changelist"))

    def object_links(self, request: Request, subject: Any) -> list[Link]:
        links = [
            Link(page.title, page.icon, self.url(page.slug, subject.pk))
            for page in self._all_pages()
            if issubclass(page, ObjectPage) and request.user.has_perm(page.permission) and page.is_offered_for(subject)
        ]
        for model, lookup in self.related_lists:
            if (other := self.admin_site.get_model_admin(model)).has_view_permission(request):
                title = capfirst(other.opts.verbose_name_plural)
                links.append(Link(title, "list", f"{other.url('changelist')}?{lookup}={subject.pk}"))
        return links

    def lookup_allowed(self, lookup: str, value: str, request: Request) -> bool:
        """Also the lookups by which other pages link here."""
        linked = any((self.model, lookup) in other.related_lists for other in self._admins())
        return linked or bool(super().lookup_allowed(lookup, value, request))

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        links = [
            Link(page.title, page.icon, self.url(page.slug))
            for page in self.pages
            if not issubclass(page, ObjectPage) and page.slug != "add" and request.user.has_perm(page.permission)
        ]
        export_url = f"{self.url('csv')}?{request.GET.urlencode()}"
        return super().changelist_view(request, {"links": links, "export_url": export_url, **(extra_context or {})})

    def render_change_form(self, request: Request, context: dict[str, Any], **kwargs: Any) -> Any:
        if subject := kwargs.get("obj"):
            context |= {"links": self.object_links(request, subject), **self.object_context(request, subject)}
        return super().render_change_form(request, context, **kwargs)

    def object_context(self, request: Request, subject: Any) -> dict[str, Any]:
        """For the admin's own `change_form_after_template`."""
        return {}

    def changeform_view(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except Refusal as refusal:
            return refused(request, refusal, request.get_full_path())

    def _admins(self) -> list["StaffAdmin"]:
        return [other for other in self.admin_site._registry.values() if isinstance(other, StaffAdmin)]

    def _all_pages(self) -> list[type[UseCasePage]]:
        lent = [page for other in self._admins() for model, page in other.lent_pages if model is self.model]
        return [*self.pages, *lent]

    def _url_name(self, page: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{page}"


class RecordAdmin(StaffAdmin):
    """For what only use cases write. Nobody edits it here, not even a superuser."""

    def has_add_permission(self, request: Request) -> bool:
        return False

    def has_change_permission(self, request: Request, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return False


def refused(request: Request, refusal: Refusal, back_url: str) -> HttpResponse:
    for cause in refusal.causes:
        messages.error(request, cause)
    return redirect(back_url)
