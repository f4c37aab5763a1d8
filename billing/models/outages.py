from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.rules.outages import Cause
from curves.db.recorded import RecordedModel
from curves.models import SupplyPoint
from curves.rules.clock import ROME


class Outage(RecordedModel):
    """A time without supply."""

    CAUSES = [
        (Cause.DEMAND.value, _("Excess demand on the grid")),
        (Cause.FAULT.value, _("Fault")),
        (Cause.MAINTENANCE.value, _("Planned works")),
        (Cause.OTHER.value, _("Another cause")),
    ]

    points = models.ManyToManyField(SupplyPoint, related_name="outages", verbose_name=_("supply points"))
    cause = models.CharField(
        _("cause"), max_length=12, choices=CAUSES, help_text=_("Only excess demand is indemnified.")
    )
    start_at = models.DateTimeField(_("began"))
    end_at = models.DateTimeField(_("supply restored"))

    class Meta:
        ordering = ["-start_at"]
        verbose_name = _("black-out")
        verbose_name_plural = _("black-outs")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(end_at__gt=models.F("start_at")),
                name="outage_ends_after_it_starts",
                violation_error_message=_("A black-out must end after it begins."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.start_at.astimezone(ROME):%d/%m/%Y %H:%M}"
