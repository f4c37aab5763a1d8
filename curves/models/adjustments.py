from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedQuerySet
from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.models.withdrawable import Withdrawable
from curves.rules.clock import Period


class AdjustmentQuerySet(RecordedQuerySet["CurveAdjustment"]):
    def over(self, period: Period) -> "AdjustmentQuerySet":
        return self.filter(start_date__lt=period.end, last_date__gte=period.start)

    def standing(self) -> "AdjustmentQuerySet":
        return self.filter(withdrawn_at=None)


class CurveAdjustment(Withdrawable):
    """Hours of closed weeks lowered for a documented breakdown. Later weeks do not inherit it."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="adjustments", verbose_name=_("supply point"))
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    # Pairs of an hour, numbered from the Unix epoch, and its new value in Wh.
    hours = models.JSONField(_("hours"))
    reason = models.TextField(_("reason"))
    accepted_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("accepted by"))
    accepted_at = models.DateTimeField(_("accepted"))

    objects = AdjustmentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("curve adjustment")
        verbose_name_plural = _("curve adjustments")

    def __str__(self) -> str:
        return f"{self.point.code} {self.start_date:%d/%m/%Y}"

    @property
    def lowered_wh(self) -> dict[int, int]:
        return dict(self.hours)
