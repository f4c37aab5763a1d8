from django.db import models

from curves.models.imports import Import
from curves.models.points import SupplyPoint


class ReadingDay(models.Model):
    """Quarter-hours of one day from one source, packed by `curves.readings.packing`.

    A row may hold only part of its day. A correction is a later row, and only `curves.readings.compaction` rewrites
    rows.
    """

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="reading_days", db_index=False)
    date = models.DateField()
    source = models.PositiveSmallIntegerField()
    first_quarter = models.PositiveIntegerField()
    # Null for history that counts as available as soon as it was measured.
    available_at = models.DateTimeField(null=True)
    # In a compacted row, how many seconds after `available_at` each value came. Otherwise empty.
    delay_s = models.BinaryField(default=b"")
    batch = models.ForeignKey(Import, models.PROTECT, null=True, related_name="reading_days", db_index=False)
    flags = models.BinaryField()
    energy_wh = models.BinaryField()
    reactive_varh = models.BinaryField()
    fed_reactive_varh = models.BinaryField()
    capacitive_varh = models.BinaryField(default=b"")
    # Which of several values stands: `Coverage.rank` for a gateway's, `Readings.revision` for a distributor's.
    rank = models.BinaryField(default=b"")
    awaits_compaction = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["point", "date"], name="readings_by_point_and_day"),
            models.Index(fields=["batch"], condition=models.Q(batch__isnull=False), name="readings_by_import"),
            models.Index(fields=["date", "point"], condition=models.Q(awaits_compaction=True), name="readings_loose"),
        ]

    def __str__(self) -> str:
        return f"{self.point_id} {self.date}"
