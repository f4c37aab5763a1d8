"""Where each member's month stands on its way from draft to issue."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.contracts import Contract
from billing.models.documents import Document
from curves.db.recorded import RecordedModel
from curves.db.safe_saves import SafeModel
from curves.models import Member


class Approval(RecordedModel):
    """Settlement replaces a draft that changes, so an approval never outlives what was approved."""

    document = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="approval")
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )
    approved_at = models.DateTimeField(_("approved on"))

    class Meta:
        verbose_name = _("approval")
        verbose_name_plural = _("approvals")

    def __str__(self) -> str:
        return str(self.document_id)


class SettlingFault(models.Model):
    """Why a contract's last settlement broke off."""

    contract = models.OneToOneField(Contract, models.CASCADE, primary_key=True, related_name="settling_fault")
    cause = models.TextField()

    def __str__(self) -> str:
        return self.cause


class Closing(SafeModel):
    """The last thing decided or tried for a member's month. A queued one is the stored request to issue."""

    class State(models.TextChoices):
        LEFT_OUT = "left_out"
        APPROVED = "approved"
        QUEUED = "queued"
        FAILED = "failed"
        ISSUED = "issued"

    member = models.ForeignKey(Member, models.CASCADE, related_name="closings", db_index=False)
    month = models.DateField(db_index=True)
    state = models.CharField(max_length=8, choices=State, default=State.ISSUED, db_index=True)
    failed_at = models.DateTimeField(null=True)
    cause = models.TextField(blank=True)
    # Why a file of its issued documents could not be made.
    files_cause = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "month"], name="one_closing_a_month")]

    def __str__(self) -> str:
        return f"{self.member_id} {self.month:%m/%Y}"
