"""What cannot be billed yet, each with a link to where it is mended."""

from datetime import date, datetime
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _

from billing.models import Blocker
from billing.rules.charges import Lack
from curves.models import SupplyPoint
from curves.rules.clock import Period, local_date
from portal.staff.base import Link

BLOCKERS_A_PAGE = 15


def blocked_page(month: date, number: str | None) -> Page[Any]:
    """Earlier months too, since they can hold this one up. A cause that blocks several lines is listed once."""
    blockers = (
        Blocker.objects.filter(month__lte=month)
        .exclude(month__lte=F("contract__billed_through"))
        .values("month", "lack", "figures")
        .annotate(point_id=F("contract__point"), point_code=F("contract__point__code"))
        .annotate(member=F("contract__point__member__name"), meter=F("contract__point__meter"))
        .order_by("-month", "point_code", "lack", "figures")
        .distinct()
    )
    page: Page[Any] = Paginator(blockers, BLOCKERS_A_PAGE).get_page(number)
    page.object_list = [
        {**row, "cause": str(Blocker(lack=row["lack"], figures=row["figures"])), "remedy": _remedy(row)} for row in page
    ]
    return page


def remedy(lack: Lack, name: str, days: Period, point_id: int, meter: str) -> Link | None:
    """`name` is that of the index or the profile."""
    match lack:
        case Lack.READINGS if meter == SupplyPoint.Meter.INTERVAL:
            return Link(_("Open the gap"), "", reverse("admin:curves_qualitycheck_day", args=[point_id, days.start]))
        case Lack.READINGS if meter == SupplyPoint.Meter.DAILY and days.day_count > 1:
            return _link(_("Import totals"), "curves_metertotal_import")
        case Lack.READINGS:
            return _link(
                _("Enter a total"), "curves_metertotal_enter", point=point_id, start=days.start, last=days.last_day
            )
        case Lack.INDEX:
            return _link(_("Enter the index"), "billing_indexvalue_enter", name=name, month=days.start)
        case Lack.PRICES:
            return _link(_("Import GME's file"), "curves_import_upload")
        case Lack.PROFILE:
            return _link(_("Load a profile"), "billing_lightingprofile_load", name=name)
        case Lack.RATE:
            return _link(_("Enter the rate"), "billing_rate_changelist")
        case Lack.PEER:
            # The other contracts have rows of their own.
            return None
        case _:
            return Link(_("Open the point"), "", reverse("admin:curves_supplypoint_change", args=[point_id]))


def _remedy(row: Any) -> Link | None:
    lack, figures = Lack(row["lack"]), row["figures"]
    days = Period.month_of(date.fromisoformat(figures["month"]) if lack == Lack.INDEX else row["month"])
    if lack == Lack.READINGS:
        start_at, end_at = (datetime.fromisoformat(figures[edge]) for edge in ("start", "end"))
        days = Period.through(local_date(start_at), local_date(end_at - datetime.resolution))
    return remedy(lack, figures.get("index") or figures.get("profile", ""), days, row["point_id"], row["meter"])


def _link(title: str, page: str, **initial: object) -> Link:
    url = reverse(f"admin:{page}")
    return Link(title, "", f"{url}?{urlencode(initial)}" if initial else url)
