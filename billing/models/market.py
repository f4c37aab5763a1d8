from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.index_wording import index_name
from curves.db.recorded import RecordedModel
from curves.models import Import
from curves.models.fields import ExactDecimalField


class PriceDay(models.Model):
    """A day of the PUN in euro per MWh. Rows are only added: a correction is a later row."""

    date = models.DateField(db_index=True)
    # Exact text for each quarter-hour of the day, or null where this row says nothing. An hourly price is repeated.
    prices = models.JSONField()
    batch = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.date)


class IndexValue(RecordedModel):
    """Write many at once through `billing.market.indices`, so that what depends on them is settled again."""

    name = models.SlugField(_("index"), max_length=40, db_index=False)
    month = models.DateField(_("month"))
    value = ExactDecimalField(_("value"))

    class Meta:
        ordering = ["-month", "name"]
        verbose_name = _("index value")
        verbose_name_plural = _("index values")
        constraints = [models.UniqueConstraint(fields=["name", "month"], name="one_index_value_a_month")]

    def __str__(self) -> str:
        return f"{index_name(self.name)} {self.month:%m/%Y}"
