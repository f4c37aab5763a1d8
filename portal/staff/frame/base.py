"""What every model's admin shares."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib.admin import ShowFacets
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from curves.refusals import Refusal
from portal.audit.scope import recorded_models
from portal.http import Request
from portal.staff.frame.changes import ActionAdmin, refused
from portal.staff.frame.export import csv_response
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.frame.trail import Step, list_step


class Link(NamedTuple):
    title: StrOrPromise
    icon: str
    url: str


class StaffAdmin(ActionAdmin):
    purpose: StrOrPromise = ""
    """What the list holds, said above it."""
    when_empty: StrOrPromise = ""
    """What to do next, or how rows get there."""
    pages: Sequence[type[UseCasePage]] = ()
    related_lists: Sequence[tuple[type[Model], str]] = ()
    """The lists that an object's page links to, each with the lookup that leads back to the object."""

    actions = None
    empty_value_display = "–"
    show_facets = ShowFacets.NEVER
    show_full_result_count = False
    list_per_page = 50
    list_before_template = change_form_outer_before_template = "staff/links.html"

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(
                page.route.format(slug=page.slug),
                self.admin_site.admin_view(page.as_view(model_admin=self)),
                name=self._url_name(page.slug),
            )
            for page in self.pages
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

    def list_links(self, request: Request) -> list[Link]:
        """The actions above the list."""
        links = [
            Link(page.title, "add" if page.slug == "add" else page.icon, self.url(page.slug))
            for page in self.pages
            if not issubclass(page, ObjectPage) and request.user.has_perm(page.permission)
        ]
        if self.show_add_link and self.has_add_permission(request) and all(page.slug != "add" for page in self.pages):
            links.insert(0, Link(_("Add %(name)s") % {"name": self.opts.verbose_name}, "add", self.url("add")))
        return links

    def object_links(self, request: Request, subject: Any) -> list[Link]:
        """The actions on an object's page."""
        return [
            Link(page.title, page.icon, self.url(page.slug, subject.pk))
            for page in self.pages
            if issubclass(page, ObjectPage) and request.user.has_perm(page.permission) and page.is_offered_for(subject)
        ]

    def related_links(self, request: Request, subject: Any) -> list[Step]:
        """Where else to look from an object's page."""
        links = []
        if (member_id := getattr(subject, "member_id", None)) and request.user.has_perm("curves.view_member"):
            links.append(Step(_("Member"), reverse("admin:curves_member_change", args=[member_id])))
        for model, lookup in self.related_lists:
            if self.admin_site.get_model_admin(model).has_view_permission(request):
                title, url = list_step(model._meta)
                links.append(Step(title, f"{url}?{lookup}={subject.pk}"))
        if self.model in recorded_models():
            links.append(Step(_("History"), self.url("history", subject.pk)))
        return links

    def lookup_allowed(self, lookup: str, value: str, request: Request) -> bool:
        """Also the lookups by which other pages link here."""
        return lookup in self._linking_admins() or bool(super().lookup_allowed(lookup, value, request))

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        context = {"links": self.list_links(request), "export_url": f"{self.url('csv')}?{request.GET.urlencode()}"}
        response = super().changelist_view(request, context | (extra_context or {}))
        if shown := getattr(response, "context_data", {}).get("cl"):
            response.context_data |= {
                "is_narrowed": bool(shown.query or shown.get_filters_params()),
                "only_of": self._narrowed_to(request),
                "page_numbers": shown.paginator.get_elided_page_range(shown.page_num) if shown.multi_page else (),
            }
        return response

    def history_view(self, request: Request, object_id: str, extra_context: dict[str, Any] | None = None) -> Any:
        return super().history_view(request, object_id, {"title": _("History"), **(extra_context or {})})

    def render_change_form(self, request: Request, context: dict[str, Any], **kwargs: Any) -> Any:
        if subject := kwargs.get("obj"):
            context |= {"links": self.object_links(request, subject), "related": self.related_links(request, subject)}
            context |= self.object_context(request, subject)
        return super().render_change_form(request, context, **kwargs)

    def formfield_for_dbfield(self, db_field: Any, request: Request, **kwargs: Any) -> Any:
        """Without the icons that add or change a related object in a pop-up: each has its own page."""
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and isinstance(field.widget, RelatedFieldWidgetWrapper):
            field.widget = field.widget.widget
        return field

    def response_post_save_add(self, request: Request, obj: Any) -> Any:
        """To the new object, if its page has a next step to offer."""
        if self.object_links(request, obj):
            return redirect(self.url("change", obj.pk))
        return super().response_post_save_add(request, obj)

    def object_context(self, request: Request, subject: Any) -> dict[str, Any]:
        """For the admin's own `change_form_after_template`."""
        return {}

    def _narrowed_to(self, request: Request) -> list[Model]:
        """The object from whose page this list was opened."""
        subjects = (
            other.get_object(request, request.GET[lookup])
            for lookup, other in self._linking_admins().items()
            if lookup in request.GET and other.has_view_permission(request)
        )
        return [subject for subject in subjects if subject]

    def _linking_admins(self) -> dict[str, "StaffAdmin"]:
        """By the lookup with which each links here."""
        admins = (each for each in self.admin_site._registry.values() if isinstance(each, StaffAdmin))
        return {lookup: each for each in admins for model, lookup in each.related_lists if model is self.model}


class RecordAdmin(StaffAdmin):
    """For what only use cases write. Nobody edits it here, not even a superuser."""

    def has_add_permission(self, request: Request) -> bool:
        return False

    def has_change_permission(self, request: Request, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return False
