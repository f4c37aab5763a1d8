from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from portal.models.attachments import Attachment


class SignedPaper(RecordedModel):
    """An attachment that binds its member."""

    class Kind(models.TextChoices):
        MANDATE = "mandate", _("Mandate to the consortium")
        CONTRACT = "contract", _("Supply contract")

    attachment = models.OneToOneField(Attachment, models.PROTECT, related_name="+", verbose_name=_("attachment"))
    kind = models.CharField(_("signed paper"), max_length=10, choices=Kind)

    class Meta:
        ordering = ["pk"]
        default_permissions = ()
        verbose_name = _("signed paper")
        verbose_name_plural = _("signed papers")

    def __str__(self) -> str:
        return self.get_kind_display()
