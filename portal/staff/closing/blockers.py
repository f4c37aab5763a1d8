"""What cannot be billed yet, each with a link to where it is mended."""

from datetime import date, datetime
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import F

from billing.models import Blocker, Contract
from billing.rules.charges import Lack, Missing
from curves.models import SupplyPoint
from curves.rules.clock import Period, local_date
from portal.staff.closing.remedies import Remedy, remedy_for

BLOCKERS_A_PAGE = 15


class Row(NamedTuple):
    point: SupplyPoint
    month: date
    cause: str
    remedy: Remedy | None


def blocked_page(month: date, number: str | None, back_url: str) -> Page[Any]:
    """Earlier months too, since they can hold this one up. A cause that blocks several lines is listed once."""
    blockers = (
        Blocker.objects.filter(month__lte=month)
        .exclude(month__lte=F("contract__billed_through"))
        .order_by("-month", "contract__point__code", "contract_id", "lack", "figures")
        .values_list("contract_id", "month", "lack", "figures")
        .distinct()
    )
    page: Page[Any] = Paginator(blockers, BLOCKERS_A_PAGE).get_page(number)
    contracts = Contract.objects.select_related("point__member").in_bulk({pk for pk, *_rest in page})
    page.object_list = [
        _row(contracts[pk], blocked_month, Blocker(lack=lack, figures=figures), back_url)
        for pk, blocked_month, lack, figures in page
    ]
    return page


def _row(contract: Contract, month: date, blocker: Blocker, back_url: str) -> Row:
    what = blocker.missing
    name = str(what.figures.get("index") or what.figures.get("profile", ""))
    return Row(contract.point, month, str(blocker), remedy_for(what.lack, name, _days(what, month), contract, back_url))


def _days(what: Missing, month: date) -> Period:
    """Those for which it is missing."""
    if what.lack == Lack.READINGS:
        start_at, end_at = (datetime.fromisoformat(str(what.figures[edge])) for edge in ("start", "end"))
        return Period.through(local_date(start_at), local_date(end_at - datetime.resolution))
    return Period.month_of(date.fromisoformat(str(what.figures["month"])) if what.lack == Lack.INDEX else month)
