from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import Member, User


class Visit(RecordedModel):
    """A spell in which one of the staff saw the portal as a member's person sees it."""

    staff = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("viewed by"))
    person = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("person"))
    member = models.ForeignKey(Member, models.PROTECT, related_name="+", verbose_name=_("member"))
    started_at = models.DateTimeField(_("start of the view"))
    ended_at = models.DateTimeField(_("end of the view"), null=True)

    class Meta:
        ordering = ["-started_at"]
        verbose_name = _("view as a member")
        verbose_name_plural = _("views as a member")

    def __str__(self) -> str:
        return f"{self.staff} → {self.person}"
