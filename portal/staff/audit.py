"""Who changed what, and when."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from portal.audit.reading import changes_in_words, entries_open_to, kind_of, models_open_to
from portal.http import Request
from portal.models import AuditEntry
from portal.staff.base import RecordAdmin

CHANGES_IN_LIST = 3


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        models = models_open_to(request.user)
        kinds = [(label, str(capfirst(model._meta.verbose_name))) for label, model in models.items()]
        return sorted(kinds, key=lambda kind: kind[1])

    def queryset(self, request: Any, queryset: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        return queryset.filter(model=self.value()) if self.value() else queryset


@admin.register(AuditEntry)
class AuditEntryAdmin(RecordAdmin):
    list_display = ["recorded_at", "actor_name", "channel", "action", "subject", "member", "first_changes"]
    list_filter = ["recorded_at", "channel", "action", KindFilter]
    list_select_related = ["member"]
    search_fields = ["actor_name", "object_name", "member__name", "member__code", "changes"]
    fields = readonly_fields = ["recorded_at", "actor_name", "channel", "action", "subject", "member", "all_changes"]

    def get_queryset(self, request: Request) -> QuerySet[AuditEntry]:
        return entries_open_to(request.user)

    @admin.display(description=pgettext_lazy("audit", "object"))
    def subject(self, entry: AuditEntry) -> str:
        return f"{kind_of(entry)}: {entry.object_name}"

    @admin.display(description=pgettext_lazy("audit", "changes"))
    def first_changes(self, entry: AuditEntry) -> str:
        changes = changes_in_words(entry)
        context = {"changes": changes[:CHANGES_IN_LIST], "more": len(changes[CHANGES_IN_LIST:]), "is_brief": True}
        return render_to_string("staff/audit_changes.html", context)

    @admin.display(description=pgettext_lazy("audit", "changes"))
    def all_changes(self, entry: AuditEntry) -> str:
        return render_to_string("staff/audit_changes.html", {"changes": changes_in_words(entry)})
