from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel


class PeakHours(RecordedModel):
    """The hours of a year in which Terna's capacity charge is high. Change it through `billing.rates.peak_hours`."""

    year = models.PositiveSmallIntegerField(_("year"), unique=True)
    # The number of each hour's first quarter, in order.
    hours = models.JSONField(_("hours"), default=list)

    class Meta:
        ordering = ["-year"]
        verbose_name = _("list of peak hours")
        verbose_name_plural = _("peak hours")

    def __str__(self) -> str:
        return str(self.year)
