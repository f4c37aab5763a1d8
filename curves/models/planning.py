import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.rules.clock import Ints
from curves.rules.deadlines import Verdict
from curves.rules.in_force import Reach


class Curve(RecordedModel):
    """One confirmed version of 168 hourly values. It never changes: a change is another version."""

    class Origin(models.TextChoices):
        PAGE = "page", _("Confirmed in the portal")
        API = "api", _("Sent through the API")
        STAFF = "staff", _("Entered by the supplier")
        STANDING = "standing", _("Submitted by standing instruction")
        BOOK = "book", _("Brought in with the history")

    REACHES = [
        (Reach.TYPICAL.value, _("Typical curve")),
        (Reach.ONWARD.value, _("Until changed again")),
        (Reach.ONE_WEEK.value, _("This week only")),
    ]

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="curves", verbose_name=_("supply point"))
    number = models.PositiveIntegerField(_("version"))
    start_date = models.DateField(_("from"))
    reach = models.CharField(_("applies"), max_length=10, choices=REACHES)
    packed_wh = models.BinaryField(_("hourly values"))
    origin = models.CharField(_("origin"), max_length=10, choices=Origin)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("author"))
    reason = models.TextField(_("reason"), blank=True)
    confirmed_at = models.DateTimeField(_("confirmed"), db_index=True)

    class Meta:
        ordering = ["-number"]
        verbose_name = _("curve")
        verbose_name_plural = _("curves")
        constraints = [models.UniqueConstraint(fields=["point", "number"], name="curve_versions_are_numbered")]

    def __str__(self) -> str:
        return _("Version %(number)s") % {"number": self.number}

    @property
    def values_wh(self) -> Ints:
        return np.frombuffer(self.packed_wh, "<i4").astype(np.int64)

    @values_wh.setter
    def values_wh(self, values: Ints) -> None:
        self.packed_wh = values.astype("<i4").tobytes()


class DeadlineOutcome(models.Model):
    """What the tests of a week's deadline found. A recorded count never changes."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="outcomes", verbose_name=_("supply point"))
    week = models.DateField(_("week"), db_index=True)
    regular_at = models.DateTimeField(_("deadline"))
    late_at = models.DateTimeField(_("deadline with late data"))
    required_hours = models.PositiveSmallIntegerField(_("reliable hours needed"))
    reliable_at_regular = models.PositiveSmallIntegerField(_("reliable at the deadline"), null=True)
    reliable_at_late = models.PositiveSmallIntegerField(_("reliable at the later deadline"), null=True)

    class Meta:
        verbose_name = _("deadline outcome")
        verbose_name_plural = _("deadline outcomes")
        constraints = [models.UniqueConstraint(fields=["point", "week"], name="one_outcome_a_week")]

    def __str__(self) -> str:
        return f"{self.point.code} {self.week:%d/%m/%Y}"

    @property
    def verdict(self) -> Verdict:
        return Verdict(
            self.regular_at, self.late_at, self.required_hours, self.reliable_at_regular, self.reliable_at_late
        )


class DeadlineExtension(RecordedModel):
    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="extensions", verbose_name=_("supply point"))
    week = models.DateField(_("week"))
    until_at = models.DateTimeField(_("open until"))
    reason = models.TextField(_("reason"), help_text=_("The member sees this."))
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("granted by"))
    granted_at = models.DateTimeField(_("granted"))

    class Meta:
        ordering = ["until_at"]
        verbose_name = _("deadline extension")
        verbose_name_plural = _("deadline extensions")

    def __str__(self) -> str:
        return f"{self.point.code} {self.week:%d/%m/%Y}"
