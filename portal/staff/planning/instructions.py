from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from curves.models import StandingInstruction
from curves.planning.instructions import active_instructions
from portal.http import Request
from portal.staff.frame.base import RecordAdmin


@admin.register(StandingInstruction)
class InstructionAdmin(RecordAdmin):
    purpose = _("Points for which the suggested curve is confirmed whenever nobody has planned the week.")
    when_empty = _("None yet. A member's authorised person gives one in the portal.")
    list_display = ["point", "authorisation", "is_active", "given_at", "stopped_at", "stopped_by"]
    list_select_related = ["point", "authorisation__person", "stopped_by"]
    search_fields = ["point__code", "point__name", "point__member__name", "authorisation__person__name"]
    fields = ["point", "authorisation", "given_at", "stopped_at", "stopped_by"]
    list_display_links = None

    def get_queryset(self, request: Request) -> QuerySet[Any]:
        is_active = Exists(active_instructions().filter(pk=OuterRef("pk")))
        instructions: QuerySet[Any] = super().get_queryset(request).annotate(is_active=is_active)
        return instructions

    @admin.display(description=_("in force"), boolean=True, ordering="is_active")
    def is_active(self, instruction: Any) -> bool:
        return bool(instruction.is_active)
