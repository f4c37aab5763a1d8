from django.db import models
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.models.withdrawable import Withdrawable
from curves.rules.clock import Period


class Estimate(Withdrawable):
    """One filling of a gap by staff. Its values are among the point's readings."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="estimates", verbose_name=_("supply point"))
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    # Numbered from the Unix epoch. Only gaps are filled, so no two estimates that stand share one.
    quarters = models.JSONField()
    energy_wh = models.BigIntegerField(_("energy"))
    # Null for an estimate from before authors were recorded.
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("author"))
    stored_at = models.DateTimeField(_("stored"))

    class Meta:
        ordering = ["-stored_at", "-pk"]
        verbose_name = _("estimate")
        verbose_name_plural = _("estimates")

    def __str__(self) -> str:
        return f"{self.point.code}, {wording.days(self.period)}"

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)
