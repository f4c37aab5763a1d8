"""Where each thing that a month lacks is entered, and the way back from there."""

from typing import Any, ClassVar, NamedTuple
from urllib.parse import urlencode

from django.contrib.auth.views import RedirectURLMixin
from django.urls import reverse
from django.utils.translation import gettext as _

from billing.models import Contract
from billing.rules.charges import Lack
from curves.models import SupplyPoint
from curves.rules.clock import Period
from portal.staff.frame.pages import UseCasePage


class Remedy(NamedTuple):
    title: str
    permission: str
    url: str


class RemedyPage(UseCasePage, RedirectURLMixin):
    """A link can fill in its fields, and name the page to go back to."""

    prefilled: ClassVar[tuple[str, ...]] = ()

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET[name] for name in self.prefilled if name in self.request.GET}

    def back_url(self) -> str:
        return self.get_redirect_url() or super().back_url()


def remedy_for(lack: Lack, name: str, days: Period, contract: Contract, back_url: str) -> Remedy | None:  # noqa: C901  (a case for each lack)
    """`name` is that of the index or the profile."""
    point = contract.point

    def form(page: str, **initial: object) -> str:
        return f"{_url(page)}?{urlencode(initial | {'next': back_url})}"

    match lack:
        case Lack.READINGS if point.meter == SupplyPoint.Meter.INTERVAL:
            url = _url("curves_qualitycheck_day", point.pk, days.start)
            return Remedy(_("Open the gap"), "curves.view_qualitycheck", url)
        case Lack.READINGS if point.meter == SupplyPoint.Meter.DAILY and days.day_count > 1:
            return Remedy(_("Import totals"), "curves.add_metertotal", form("curves_metertotal_import"))
        case Lack.READINGS:
            url = form("curves_metertotal_enter", point=point.pk, start=days.start, last=days.last_day)
            return Remedy(_("Enter a total"), "curves.add_metertotal", url)
        case Lack.INDEX:
            url = form("billing_indexvalue_enter", name=name, month=days.start)
            return Remedy(_("Enter the index"), "billing.add_indexvalue", url)
        case Lack.PROFILE:
            url = form("billing_lightingprofile_load", name=name)
            return Remedy(_("Load a profile"), "billing.add_lightingprofile", url)
        case Lack.PEAK_HOURS:
            return Remedy(_("Import peak hours"), "billing.add_peakhours", form("billing_peakhours_import"))
        case Lack.PRICES:
            return Remedy(_("Import GME's file"), "curves.add_import", _url("curves_import_upload"))
        case Lack.REACTIVE | Lack.CARRY_OVER:
            return Remedy(_("Import the readings"), "curves.add_import", _url("curves_import_upload"))
        case Lack.CURVE:
            url = _url("curves_supplypoint_enter_typical_curve", point.pk)
            return Remedy(_("Enter the typical curve"), "curves.add_curve", url)
        case Lack.RATE:
            return Remedy(_("Enter the rate"), "billing.add_rate", _url("billing_rate_changelist"))
        case Lack.VOLTAGE | Lack.POWER | Lack.HOURLY_METER:
            url = f"{_url('billing_contract_change', contract.pk)}#terms"
            return Remedy(_("Correct the terms"), "billing.change_contract", url)
        case Lack.PEER:
            # The other contracts have rows of their own.
            return None


def _url(page: str, *args: object) -> str:
    return reverse(f"admin:{page}", args=args)
