"""The page on which a superuser shapes a role. `roles` has the two that every installation gets."""

from collections import defaultdict
from html import unescape
from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Group, Permission
from django.utils.html import format_html, strip_tags
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from curves.models import User
from portal.actions.guard import Preview
from portal.audit.wording import RIGHT_NAMES
from portal.http import Request
from portal.people.roles import RIGHTS, role_name
from portal.staff.frame.base import Link, StaffAdmin

ADD = _("Add a role")
GIVEN, TAKEN = _("Rights given: %(rights)s."), _("Rights taken away: %(rights)s.")


def _rights_by_subject() -> list[tuple[str, list[tuple[int, Any]]]]:
    """Django's own list is in English, and has every table that no page shows."""
    stored = Permission.objects.values_list("content_type__app_label", "codename", "pk")
    known = {(app, codename): pk for app, codename, pk in stored}
    rights = defaultdict(list)
    for label in RIGHTS:
        opts = apps.get_model(label)._meta
        subject = str(capfirst(opts.verbose_name_plural))
        for action, name in RIGHT_NAMES.items():
            if pk := known.get((opts.app_label, f"{action}_{opts.model_name}")):
                rights[subject].append((pk, format_html("<i>{}: </i>{}", subject, name)))
    return sorted(rights.items())


def _in_words(ids: set[int]) -> str:
    labels = (label for _subject, rights in _rights_by_subject() for pk, label in rights if pk in ids)
    return "; ".join(unescape(strip_tags(label)) for label in labels)


@admin.register(Group)
class RoleAdmin(StaffAdmin):
    """Only superusers shape roles: anyone else could widen their own."""

    purpose = _("Sets of rights for staff. Each upgrade resets Operations and Billing, so add a role for other needs.")
    when_empty = _("There is no role. Add one, then give it to staff on their page under People.")
    preview = Preview.ALWAYS
    undo = _("To undo this, change it back on the same page. Its history keeps the old values.")
    list_display = ["shown_name"]
    ordering = ["name"]

    def list_links(self, request: Request) -> list[Link]:
        """Django calls a role a group."""
        return [Link(ADD, "add", self.url("add"))] if self.has_add_permission(request) else []

    def save_model(self, request: Request, obj: Group, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        before, after = set(obj.permissions.all()), set(form.cleaned_data["permissions"])
        for sentence, rights in ((GIVEN, after - before), (TAKEN, before - after)):
            if names := _in_words({right.pk for right in rights}):
                self.effect_of(request).notes.append(sentence % {"rights": names})
        self._describe(request, obj)

    def delete_model(self, request: Request, obj: Group) -> None:
        self._describe(request, obj)
        super().delete_model(request, obj)

    def _describe(self, request: Request, role: Group) -> None:
        effect = self.effect_of(request)
        effect.title = str(_("Staff roles"))
        if holders := ", ".join(map(str, User.objects.filter(groups=role, is_active=True))):
            effect.notes.append(_("This role is held by: %(people)s.") % {"people": holders})

    def render_change_form(self, request: Request, context: dict[str, Any], **kwargs: Any) -> Any:
        return super().render_change_form(request, context | ({"title": ADD} if kwargs["add"] else {}), **kwargs)

    def formfield_for_manytomany(self, db_field: Any, request: Request, **kwargs: Any) -> Any:
        field = db_field.formfield(widget=forms.CheckboxSelectMultiple({"class": "staff-rights"}))
        field.choices = _rights_by_subject()
        return field

    @admin.display(description=_("name"), ordering="name")
    def shown_name(self, role: Group) -> str:
        return role_name(role.name)

    def has_add_permission(self, request: Request) -> bool:
        return request.user.is_superuser

    def has_change_permission(self, request: Request, obj: Any = None) -> bool:
        return request.user.is_superuser

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return request.user.is_superuser
