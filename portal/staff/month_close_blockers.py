"""What cannot be billed yet, each with a link to where it is mended."""

from datetime import date, datetime
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _

from billing.models import Blocker
from billing.rules.charges import Lack
from curves.rules.clock import local_date
from portal.staff.base import Link

BLOCKERS_A_PAGE = 15


def blocked_page(month: date, number: str | None) -> Page[Any]:
    """Earlier months too, since they can hold this one up. A cause that blocks several lines is listed once."""
    blockers = (
        Blocker.objects.filter(month__lte=month)
        .exclude(month__lte=F("contract__billed_through"))
        .values("month", "lack", "figures")
        .annotate(point_id=F("contract__point"), point_code=F("contract__point__code"))
        .annotate(member=F("contract__point__member__name"))
        .order_by("-month", "point_code", "lack", "figures")
        .distinct()
    )
    page: Page[Any] = Paginator(blockers, BLOCKERS_A_PAGE).get_page(number)
    page.object_list = [
        {**row, "cause": str(Blocker(lack=row["lack"], figures=row["figures"])), "remedy": _remedy(row)} for row in page
    ]
    return page


def _remedy(row: Any) -> Link | None:
    match Lack(row["lack"]):
        case Lack.READINGS:
            day = local_date(datetime.fromisoformat(row["figures"]["start"]))
            return Link(_("Open the gap"), "", reverse("admin:curves_qualitycheck_day", args=[row["point_id"], day]))
        case Lack.INDEX:
            return Link(_("Enter the index"), "", reverse("admin:billing_indexvalue_changelist"))
        case Lack.RATE:
            return Link(_("Enter the rate"), "", reverse("admin:billing_rate_changelist"))
        case Lack.PEER:
            # The other contracts have rows of their own.
            return None
        case _:
            return Link(_("Open the point"), "", reverse("admin:curves_supplypoint_change", args=[row["point_id"]]))
