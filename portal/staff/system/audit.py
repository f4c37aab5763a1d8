"""Who changed what, and when."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from curves.actions import Action
from portal.audit.reading import entries_open_to, kinds_open_to
from portal.audit.wording import changes_in_words, kind_name
from portal.http import Request
from portal.models import AuditEntry
from portal.staff.frame.base import RecordAdmin

CHANGES_IN_LIST = 3


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        kinds = [(label, kind_name(label)) for label in kinds_open_to(request.user)]
        return sorted(kinds, key=lambda kind: kind[1])

    def queryset(self, request: Any, queryset: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        return queryset.filter(model=self.value()) if self.value() else queryset


class ActionFilter(admin.SimpleListFilter):
    """By what became of the object, or by the use case that did it."""

    title = _("action")
    parameter_name = "action__exact"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [*AuditEntry.Action.choices, *sorted(Action.choices, key=lambda choice: str(choice[1]))]

    def queryset(self, request: Any, queryset: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        return queryset.filter(Q(action=self.value()) | Q(use_case=self.value())) if self.value() else queryset


@admin.register(AuditEntry)
class AuditEntryAdmin(RecordAdmin):
    purpose = _("Who changed what, and when. Nobody can edit or delete an entry.")
    when_empty = _("Nothing is on record yet. Each change appears here by itself.")
    list_display = ["recorded_at", "who", "what", "subject", "member", "first_changes", "reason"]
    exported_as = {"first_changes": "changes_as_text"}
    list_filter = ["recorded_at", "channel", ActionFilter, KindFilter]
    list_select_related = ["member"]
    search_fields = ["actor_name", "object_name", "member__name", "member__code", "changes", "reason"]
    fields = readonly_fields = [
        "recorded_at",
        "actor_name",
        "channel",
        "what",
        "reason",
        "subject",
        "member",
        "all_changes",
    ]

    def get_queryset(self, request: Request) -> QuerySet[AuditEntry]:
        return entries_open_to(request.user)

    @admin.display(description=pgettext_lazy("audit", "who"))
    def who(self, entry: AuditEntry) -> str:
        """A job's name means nothing to staff. The entry's own page has it."""
        is_named = entry.actor_name and entry.channel != AuditEntry.Channel.JOB
        return entry.actor_name if is_named else entry.get_channel_display()

    @admin.display(description=_("action"), ordering="action")
    def what(self, entry: AuditEntry) -> str:
        return entry.what_was_done

    @admin.display(description=pgettext_lazy("audit", "object"))
    def subject(self, entry: AuditEntry) -> str:
        return f"{kind_name(entry.model)}: {entry.object_name}"

    @admin.display(description=pgettext_lazy("audit", "changes"))
    def first_changes(self, entry: AuditEntry) -> str:
        changes = changes_in_words(entry)
        context = {"changes": changes[:CHANGES_IN_LIST], "more": len(changes[CHANGES_IN_LIST:]), "is_brief": True}
        return render_to_string("staff/audit_changes.html", context)

    @admin.display(description=pgettext_lazy("audit", "changes"))
    def all_changes(self, entry: AuditEntry) -> str:
        return render_to_string("staff/audit_changes.html", {"changes": changes_in_words(entry)})

    @admin.display(description=pgettext_lazy("audit", "changes"))
    def changes_as_text(self, entry: AuditEntry) -> str:
        return "\n".join(
            f"{field}: {f'{old} → ' if old else ''}{new or '–'}"
            for field, old, new in changes_in_words(entry, in_full=True)
        )
