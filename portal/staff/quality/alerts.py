from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, pgettext_lazy

from curves.models import Alert
from curves.quality.alerts import dismiss_alerts, open_alerts
from curves.rules import alerts as rules
from curves.rules.clock import local_date
from portal.http import Request
from portal.staff.frame.base import RecordAdmin


class StateFilter(admin.SimpleListFilter):
    """Open alerts, unless asked otherwise."""

    title = _("state")
    parameter_name = "state"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return [("closed", pgettext_lazy("alerts", "Closed"))]

    def choices(self, changelist: Any) -> Iterator[Any]:
        default, *others = super().choices(changelist)
        yield {**default, "display": pgettext_lazy("alerts", "Open")}
        yield from others

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.exclude(pk__in=open_alerts()) if self.value() == "closed" else queryset & open_alerts()


@admin.register(Alert)
class AlertAdmin(RecordAdmin):
    when_empty = _("There is nothing to do here. You get a mail when an alert is raised.")
    list_display = ["point", "kind", "finding", "raised_at"]
    list_display_links = None
    list_filter = [StateFilter, "kind"]
    list_select_related = ["point", "dismissed_by"]
    change_list_template = "staff/quality/alerts.html"
    search_fields = ["point__code", "point__name", "point__member__name"]
    fields = ["point", "kind", "finding", "raised_at", "cleared_at", "dismissed_at", "dismissed_by"]
    actions = ["dismiss"]  # type: ignore[assignment]  # The base has none.

    def get_list_display(self, request: Request) -> list[str]:
        closing = ["cleared_at", "dismissed_at", "dismissed_by"] if request.GET.get("state") == "closed" else []
        return [*self.list_display, *closing]

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        context = {
            "open_count": open_alerts().count(),
            "hours": rules.SHORTEST_SILENCE.seconds // 3600,
            "percent": rules.DISAGREEMENT_PERCENT,
            "least_wh": rules.DISAGREEMENT_WH,
        }
        return super().changelist_view(request, context | (extra_context or {}))

    @admin.display(description=_("finding"))
    def finding(self, alert: Alert) -> str:
        url = reverse("admin:curves_qualitycheck_day", args=[alert.point_id, local_date(alert.since_at)])
        return format_html('<a class="text-link" href="{}">{}</a>', url, alert)

    def has_dismiss_permission(self, request: Request) -> bool:
        return request.user.has_perm("curves.change_alert")

    @admin.action(description=_("Dismiss the selected alerts"), permissions=["dismiss"])
    def dismiss(self, request: Request, alerts: QuerySet[Alert]) -> None:
        count = dismiss_alerts(alerts, by=request.user, now=request.arrived_at)
        outcome = ngettext("%(count)s alert was dismissed.", "%(count)s alerts were dismissed.", count)
        self.message_user(request, outcome % {"count": count})
