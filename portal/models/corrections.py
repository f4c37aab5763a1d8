from django.db import models

from billing.models import Contract
from curves.models import Member


class CorrectionNotice(models.Model):
    """What an action of staff did to one issued month. The member sees it until the correction is issued."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="+")
    month = models.DateField()
    done_at = models.DateTimeField()
    # As in the audit trail: the use case, or else the kind of object that was edited. Never the reason.
    use_case = models.CharField(max_length=40, blank=True)
    model = models.CharField(max_length=100, blank=True)
    # Positive where the member pays more.
    net_cents = models.BigIntegerField()
    gross_cents = models.BigIntegerField()
    # What had been issued for the month, with VAT. It moves once the correction is issued.
    billed_gross_cents = models.BigIntegerField()
    # The point's, just after the action. A settlement that has reached it knows of the action.
    point_revision = models.PositiveBigIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.contract_id} {self.month:%m/%Y}"
