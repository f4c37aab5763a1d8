from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import Member, User


class Attachment(RecordedModel):
    """A paper of one member. Its stored name is drawn, and only `portal.ui.attachments` serves it."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="+", verbose_name=_("member"))
    name = models.CharField(_("file"), max_length=120)
    content_type = models.CharField(_("file type"), max_length=40)
    file = models.FileField(_("stored file"), upload_to="attachments/%Y")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("brought by"))
    uploaded_at = models.DateTimeField(_("received"))

    class Meta:
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")

    def __str__(self) -> str:
        return self.name
