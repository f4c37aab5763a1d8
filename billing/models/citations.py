from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.rules.citations import OUTSIDE_VAT, UNDER_DECLARATION
from billing.rules.taxes import STAMP_DUTY
from curves.db.recorded import RecordedModel

SUBJECTS = {
    UNDER_DECLARATION: _("Under a declaration of intent (N3.5)"),
    OUTSIDE_VAT: _("Outside VAT (N1)"),
    STAMP_DUTY: _("Stamp duty"),
}


class Citation(RecordedModel):
    """A law that staff entered. It replaces a built-in one of the same subject and day."""

    subject = models.CharField(_("applies to"), max_length=10, choices=SUBJECTS)
    start_date = models.DateField(_("first day"), help_text=_("For the documents issued from this day."))
    reference = models.CharField(
        _("law"), max_length=80, help_text=_("In Italian, as art. 15, DPR 633/1972. It is printed as you write it.")
    )

    class Meta:
        ordering = ["subject", "start_date"]
        verbose_name = _("legal citation")
        verbose_name_plural = _("legal citations")
        constraints = [models.UniqueConstraint(fields=["subject", "start_date"], name="one_citation_a_day")]

    def __str__(self) -> str:
        return self.reference
