from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import User
from portal.models.attachments import Attachment
from portal.models.requests import MemberRequest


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


def attachments_closed_to(staff: User) -> models.QuerySet[Attachment]:
    """Those that may show a price: signed contracts, and what came with a request for a quote."""
    sent = MemberRequest.attachments.through.objects.filter(memberrequest__in=MemberRequest.objects.closed_to(staff))
    priced = models.Q(pk__in=sent.values("attachment"))
    if not staff.has_perm("billing.view_contract"):
        priced |= models.Q(pk__in=SignedPaper.objects.filter(kind=SignedPaper.Kind.CONTRACT).values("attachment"))
    return Attachment.objects.filter(priced)
