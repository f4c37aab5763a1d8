from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel


class LightingProfile(RecordedModel):
    """How public lighting draws, hour by hour. Change it through `billing.market.lighting`."""

    name = models.SlugField(_("name"), max_length=40, unique=True)
    # Wh by the number of each hour's first quarter. Only their proportions count.
    hours = models.JSONField(_("hours"), default=dict)
    loaded_at = models.DateTimeField(_("received"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("lighting profile")
        verbose_name_plural = _("lighting profiles")

    def __str__(self) -> str:
        return self.name
