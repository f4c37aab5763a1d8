"""What the distributor states beside its curves. Every version stays, and the best counts when it is read."""

from django.db import models

from curves.models.fields import ExactDecimalField
from curves.models.imports import Import
from curves.models.points import SupplyPoint


class Stated(models.Model):
    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="+")
    batch = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")
    available_at = models.DateTimeField()
    estimated = models.BooleanField()
    # As in `Readings`: a correction's is higher than its original's.
    revision = models.IntegerField()

    class Meta:
        abstract = True


class StatedMaximum(Stated):
    month = models.DateField()
    kw = ExactDecimalField()

    def __str__(self) -> str:
        return f"{self.point_id} {self.month:%Y-%m}"


class RegisterReading(Stated):
    """What a meter with no curve showed at the end of a day."""

    day = models.DateField()
    # Exact text by band. Empty if the distributor takes the reading back.
    kwh = models.JSONField()
    constant = ExactDecimalField(null=True)  # type: ignore[misc]  # The field is typed as never null.

    def __str__(self) -> str:
        return f"{self.point_id} {self.day}"
