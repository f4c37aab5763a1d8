from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.members import Member
from curves.models.points import SupplyPoint
from curves.rules.clock import Period


class Closure(RecordedModel):
    """Days on which a member does not work, at one point or at all of them."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="closures", verbose_name=_("member"))
    point = models.ForeignKey(
        SupplyPoint, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("supply point")
    )
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    note = models.CharField(_("note"), max_length=120, blank=True)

    class Meta:
        ordering = ["start_date"]
        verbose_name = _("closure")
        verbose_name_plural = _("closures")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(last_date__gte=models.F("start_date")),
                name="closure_ends_after_it_starts",
                violation_error_message=_("The last day cannot be before the first."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.start_date:%d/%m/%Y}–{self.last_date:%d/%m/%Y}"

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)
