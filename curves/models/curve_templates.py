from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.points import SupplyPoint

NAME_LENGTH = 60


class CurveTemplate(RecordedModel):
    """A week kept under a name, to start a curve from. It is never in force by itself."""

    point = models.ForeignKey(SupplyPoint, models.CASCADE, related_name="templates", verbose_name=_("supply point"))
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    values_wh = models.JSONField(_("hourly values"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("curve template")
        verbose_name_plural = _("curve templates")
        constraints = [models.UniqueConstraint(fields=["point", "name"], name="template_names_differ")]

    def __str__(self) -> str:
        return self.name

    @property
    def total_wh(self) -> int:
        return sum(self.values_wh)
