from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.models.withdrawable import Withdrawable


class Waiver(Withdrawable):
    """While it stands, an excluded week counts for the weekly bonuses. The deadline's outcome stays as recorded."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="waivers", verbose_name=_("supply point"))
    week = models.DateField(_("week"))
    reason = models.TextField(_("reason"), help_text=_("The member sees this."))
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("granted by"))
    granted_at = models.DateTimeField(_("granted"))

    class Meta:
        ordering = ["-week", "-pk"]
        verbose_name = _("waiver")
        verbose_name_plural = _("waivers")
        constraints = [
            models.UniqueConstraint(
                fields=["point", "week"], condition=models.Q(withdrawn_at=None), name="one_waiver_a_week"
            ),
            models.CheckConstraint(condition=~models.Q(reason=""), name="waiver_has_a_reason"),
        ]

    def __str__(self) -> str:
        return f"{self.point.code} {self.week:%d/%m/%Y}"


def waiver_reason() -> Coalesce:
    """To annotate deadline outcomes with. It is empty where no waiver stands."""
    standing = Waiver.objects.filter(point=models.OuterRef("point"), week=models.OuterRef("week"), withdrawn_at=None)
    reason = models.Subquery(standing.order_by().values("reason"))
    return Coalesce(reason, models.Value(""), output_field=models.TextField())
