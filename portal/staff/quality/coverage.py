"""The points-by-days map, and the hours of one of its cells."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

import portal.converters  # noqa: F401
from curves import wording
from curves.models import QualityCheck, SupplyPoint
from curves.quality.alerts import open_alerts
from curves.quality.coverage import HAS_GAPS, coverage_of, metered_points
from curves.quality.history import day_history
from curves.rules.clock import DAY, WEEK, Period, local_date
from portal.http import Request
from portal.staff.frame.base import RecordAdmin
from portal.staff.quality.estimates import FillGap
from portal.ui.fields import DayField
from portal.ui.hourly_chart import due_before

SPAN = 3 * WEEK
POINTS_A_PAGE = 30
LATE = Q(quality_check__late_deadline_at__isnull=False)


class MapForm(forms.Form):
    q = forms.CharField(label=_("Point or member"), required=False, max_length=100)
    last = DayField(label=_("Last day"), required=False)
    only = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All points")),
            ("gaps", _("Meters with gaps")),
            ("late", _("Heading for the later deadline")),
            ("alerts", _("With open alerts")),
        ],
    )

    def points(self) -> QuerySet[SupplyPoint]:
        points = metered_points().select_related("member", "quality_check")
        for word in self.cleaned_data.get("q", "").split():
            points = points.filter(Q(code__icontains=word) | Q(name__icontains=word) | Q(member__name__icontains=word))
        match self.cleaned_data.get("only"):
            case "gaps":
                return points.filter(HAS_GAPS)
            case "late":
                return points.filter(LATE)
            case "alerts":
                return points.filter(pk__in=open_alerts().values("point"))
        return points


@admin.register(QualityCheck)
class QualityAdmin(RecordAdmin):
    when_empty = _("Take on a member and import its readings. Each day of each point then gets a mark here.")

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("<int:pk>/<date:day>/", guarded(self.day_view), name=self._url_name("day")),
            path("<int:pk>/<date:day>/fill/", guarded(FillGap.as_view(model_admin=self)), name=self._url_name("fill")),
            *super().get_urls(),
        ]

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        context = self._admitted(request)
        form, today = MapForm(request.GET), local_date(request.arrived_at)
        status = 200 if form.is_valid() else 400
        last_day = form.cleaned_data.get("last") or today
        period = Period(last_day + DAY - SPAN, last_day + DAY)
        page = Paginator(form.points(), POINTS_A_PAGE).get_page(request.GET.get("page"))
        points = list(page)
        context |= {
            "title": _("Data quality"),
            "form": form,
            "page": page,
            "period": period,
            "rows": list(zip(points, coverage_of(points, period, due_before(request.arrived_at)), strict=True)),
            "earlier": (last_day - SPAN).isoformat(),
            "later": last_day < today and min(last_day + SPAN, today).isoformat(),
            "when_empty": self.when_empty,
            "point_count": metered_points().count(),
            "late_count": metered_points().filter(LATE).count(),
            "unchecked_count": metered_points().filter(quality_check=None).count(),
            "list_url": self.url("changelist"),
            "states": ["measured", "estimated", "partial", "missing", "idle"],
        }
        return render(request, "staff/quality/map.html", context, status=status)

    def day_view(self, request: Request, pk: int, day: date) -> HttpResponse:
        context = self._admitted(request)
        point = get_object_or_404(metered_points(), pk=pk)
        estimates = point.estimates.filter(start_date__lte=day, last_date__gte=day).select_related("author")
        hours = day_history(point, day, due_before(request.arrived_at))
        context |= {
            "title": f"{point} · {wording.day(day)}",
            "point": point,
            "day": day,
            "hours": hours,
            "gap_count": sum(hour.coverage.missing > 0 for hour in hours),
            "nearby_days": [near for near in (day - DAY, day + DAY) if 1900 <= near.year < 2100],
            "estimates": estimates if request.user.has_perm("curves.view_estimate") else (),
            "may_fill": request.user.has_perm(FillGap.permission),
        }
        return render(request, "staff/quality/day.html", context)

    def _admitted(self, request: Request) -> dict[str, Any]:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return {**self.admin_site.each_context(request), "opts": self.opts}
