from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.fields import ExactDecimalField
from curves.models.points import SupplyPoint
from curves.rules.clock import Period


class MeterTotal(RecordedModel):
    """What a meter counted over some days. Change it through `curves.readings.totals`, which keeps earlier values."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="totals", verbose_name=_("supply point"))
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    band = models.CharField(_("band"), max_length=10)
    quantity = ExactDecimalField(_("quantity"))
    available_at = models.DateTimeField(_("received"))
    replaced_at = models.DateTimeField(_("replaced"), null=True)
    from_registers = models.BooleanField(_("from the distributor's registers"), default=False)

    class Meta:
        verbose_name = _("meter total")
        verbose_name_plural = _("meter totals")

    def __str__(self) -> str:
        return f"{self.start_date:%d/%m/%Y}–{self.last_date:%d/%m/%Y} {self.band}"

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)
