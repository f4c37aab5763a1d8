from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from curves.db.recorded import RecordedModel
from curves.rules.clock import Period


class Bulletin(RecordedModel):
    """The risk of black-outs on some days. Where several cover a day, the last published counts."""

    class Risk(models.TextChoices):
        LOW = "low", pgettext_lazy("risk", "low")
        MEDIUM = "medium", pgettext_lazy("risk", "medium")
        HIGH = "high", pgettext_lazy("risk", "high")

    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    risk = models.CharField(_("risk level"), max_length=6, choices=Risk)
    text = models.TextField(_("text"), max_length=4000)
    published_at = models.DateTimeField(_("published at"))

    class Meta:
        ordering = ["-published_at", "-pk"]
        verbose_name = _("risk bulletin")
        verbose_name_plural = _("risk bulletins")
        constraints = [
            models.CheckConstraint(condition=models.Q(last_date__gte=models.F("start_date")), name="bulletin_has_days")
        ]

    def __str__(self) -> str:
        return f"{self.start_date} – {self.last_date}"

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)

    @property
    def is_high(self) -> bool:
        return self.risk == self.Risk.HIGH
