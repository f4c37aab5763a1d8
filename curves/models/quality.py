from django.db import models
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.db.recorded import RecordedModel
from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.rules.clock import local_date


class QualityCheck(models.Model):
    """What the last look at a point's readings found, and when another is due."""

    point = models.OneToOneField(SupplyPoint, models.CASCADE, primary_key=True, related_name="quality_check")
    revision = models.PositiveBigIntegerField()
    due_at = models.DateTimeField()
    # Set while the meter is silent: a reading that arrives after it ends the silence.
    silent_since_at = models.DateTimeField(null=True)
    # Set while the next deadline has moved to this moment, or will unless readings arrive.
    late_deadline_at = models.DateTimeField(null=True)
    has_moved = models.BooleanField(default=False)
    lacking_hours = models.PositiveSmallIntegerField(default=0)

    class Meta:
        verbose_name = _("data quality")
        verbose_name_plural = _("data quality")

    def __str__(self) -> str:
        return str(self.point)


class Alert(RecordedModel):
    """Something in a point's readings that staff should look at. It is open until cleared or dismissed."""

    class Kind(models.TextChoices):
        SILENCE = "silence", _("Silent meter")
        DISAGREEMENT = "disagreement", _("Sources disagree")

    point = models.ForeignKey(SupplyPoint, models.CASCADE, related_name="alerts", verbose_name=_("supply point"))
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    # The meter's last report, or the start of the day in question.
    since_at = models.DateTimeField(_("since"))
    telemetry_wh = models.BigIntegerField(default=0)
    distributor_wh = models.BigIntegerField(default=0)
    raised_at = models.DateTimeField(_("raised"))
    is_told = models.BooleanField(default=False)
    cleared_at = models.DateTimeField(_("cause gone"), null=True)
    dismissed_at = models.DateTimeField(_("dismissed"), null=True)
    dismissed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("dismissed by"))

    class Meta:
        ordering = ["-raised_at", "-since_at"]
        verbose_name = _("alert")
        verbose_name_plural = _("alerts")
        indexes = [models.Index(fields=["id"], condition=models.Q(is_told=False), name="alerts_to_tell")]
        constraints = [
            models.UniqueConstraint(
                fields=["point", "kind", "since_at"], condition=models.Q(cleared_at=None), name="one_alert_a_cause"
            )
        ]

    def __str__(self) -> str:
        if self.kind == self.Kind.SILENCE:
            return _("The meter last reported on %(moment)s.") % {"moment": wording.moment(self.since_at)}
        return _("On %(day)s telemetry measured %(telemetry)s and the distributor %(distributor)s.") % {
            "day": wording.day(local_date(self.since_at)),
            "telemetry": wording.kwh(self.telemetry_wh, 0),
            "distributor": wording.kwh(self.distributor_wh, 0),
        }
