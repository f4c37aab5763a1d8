from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from billing.contracts.outages import delete_outage, save_outage
from billing.models import Outage
from curves.refusals import Refusal
from portal.actions.guard import Preview
from portal.http import Request
from portal.staff.frame.base import StaffAdmin


@admin.register(Outage)
class OutageAdmin(StaffAdmin):
    purpose = _("Outages and their causes. Only those from excess demand are indemnified, but record them all.")
    when_empty = _("None is on record. Add one when a point loses its supply.")
    list_display = ["start_at", "end_at", "cause", "point_codes"]
    list_filter = ["cause"]
    search_fields = ["points__code", "points__name", "points__member__name"]
    fields = ["points", "cause", "start_at", "end_at"]
    autocomplete_fields = ["points"]
    preview = Preview.ALWAYS
    undo = _("You can change or delete it later, and the next settlement drafts the difference.")
    undo_delete = _("You can record it again. The audit trail keeps its times and its cause.")

    def get_queryset(self, request: Request) -> QuerySet[Any]:
        outages: QuerySet[Any] = super().get_queryset(request).prefetch_related("points")
        return outages

    def save_model(self, request: Request, obj: Any, form: Any, change: bool) -> None:
        points = form.cleaned_data["points"]
        alike = Outage.objects.filter(points__in=points, cause=obj.cause).exclude(pk=obj.pk)
        if other := alike.filter(start_at__lt=obj.end_at, end_at__gt=obj.start_at).first():
            cause = _("The black-out of %(other)s already covers one of these points at that time. Change that one.")
            raise Refusal(cause % {"other": other})
        save_outage(obj, points)

    def get_deleted_objects(self, objs: Any, request: Request) -> Any:
        """Without the links to its points, which have only the code's name."""
        listed, counts, rights_lacking, protected = super().get_deleted_objects(objs, request)
        counts.pop(Outage.points.through._meta.verbose_name_plural, None)
        return listed, counts, rights_lacking, protected

    def delete_model(self, request: Request, obj: Any) -> None:
        delete_outage(obj)

    @admin.display(description=_("supply points"))
    def point_codes(self, outage: Outage) -> str:
        return ", ".join(point.code for point in outage.points.all())
