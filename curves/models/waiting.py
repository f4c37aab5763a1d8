from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.imports import Import


class WaitingData(RecordedModel):
    """One point's part of a delivery that could not be imported with the rest. The values stay in the original."""

    delivery = models.ForeignKey(Import, models.PROTECT, related_name="waiting_data", verbose_name=_("file"))
    point_code = models.CharField(_("point code"), max_length=100)
    # Empty while there is no such point.
    cause = models.TextField(blank=True)
    # The point's meter at the last try, or empty if there was no point. Another try is due when that changes.
    tried_meter = models.CharField(max_length=10, blank=True)
    taken_as = models.OneToOneField(
        Import, models.SET_NULL, null=True, related_name="waited_as", verbose_name=_("import")
    )
    dismissed_at = models.DateTimeField(_("dismissed"), null=True)

    class Meta:
        ordering = ["point_code", "pk"]
        constraints = [models.UniqueConstraint(fields=["delivery", "point_code"], name="data_wait_once")]
        verbose_name = _("waiting data")
        verbose_name_plural = _("data waiting for a point")

    def __str__(self) -> str:
        return f"{self.point_code} · {self.delivery}"


STILL_WAITING = models.Q(delivery__state=Import.State.DONE, taken_as=None, dismissed_at=None)
