from django.db import models

from curves.models import Import


class PriceDay(models.Model):
    """A day of the PUN in euro per MWh. Rows are only added: a correction is a later row."""

    date = models.DateField(db_index=True)
    # Exact text for each quarter-hour of the day, or null where this row says nothing. An hourly price is repeated.
    prices = models.JSONField()
    batch = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.date)
