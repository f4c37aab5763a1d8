import numpy as np
from django.conf import settings
from django.db import models

from curves.models.points import SupplyPoint
from curves.rules.clock import Ints


class Draft(models.Model):
    """One person's unconfirmed curve for a week. It counts for nothing, and may be above the maximum power."""

    point = models.ForeignKey(SupplyPoint, models.CASCADE, related_name="drafts")
    week = models.DateField()
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="drafts")
    hours_wh = models.JSONField()
    one_week = models.BooleanField(default=False)
    # The number of the version in force when the draft was begun, 0 if there was none.
    based_on = models.PositiveIntegerField()
    saved_at = models.DateTimeField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["point", "week", "person"], name="one_draft_each"),)

    def __str__(self) -> str:
        return f"{self.point} · {self.week} · {self.person}"

    @property
    def values_wh(self) -> Ints:
        return np.array(self.hours_wh, np.int64)
