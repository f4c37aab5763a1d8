from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel


class Calendar(RecordedModel):
    """Time bands that a contract can name. Read and change them through `billing.market.calendars`.

    The default one is stored only once its holidays are edited, and holds nothing else. All share its holidays.
    """

    name = models.CharField(_("name"), max_length=60, unique=True)
    is_default = models.BooleanField(_("default calendar"), default=False, editable=False)
    bands = models.JSONField(_("bands"), default=list, help_text="Their names. The last is off-peak.")
    grid = models.JSONField(
        _("hours of each band"),
        default=list,
        help_text="A working day, Saturday and Sunday: each hour's index in `bands`.",
    )
    holiday_lists = models.JSONField(_("holidays"), default=dict, help_text="By the day from which each applies.")

    class Meta:
        ordering = ["name"]
        verbose_name = _("band calendar")
        verbose_name_plural = _("band calendars")
        constraints = [
            models.UniqueConstraint(
                fields=["is_default"], condition=models.Q(is_default=True), name="one_default_calendar"
            )
        ]

    def __str__(self) -> str:
        return self.name
