from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.documents import Statement
from curves import wording
from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models import Member, User


class PaymentQuerySet(RecordedQuerySet["Payment"]):
    def standing(self) -> "PaymentQuerySet":
        return self.filter(reversed_at=None)


class Payment(RecordedModel):
    """Money from a member, or, when negative, refunded to one. A wrong one is reversed, and stays on record."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="payments", verbose_name=_("member"))
    paid_date = models.DateField(_("date"), db_index=True)
    amount_cents = models.BigIntegerField(_("amount"))
    reference = models.CharField(_("payment reference"), max_length=500, blank=True)
    # The one that it pays first.
    statement = models.ForeignKey(
        Statement, models.PROTECT, null=True, blank=True, related_name="payments", verbose_name=_("statement")
    )
    # Empty if it was recorded by hand.
    file_name = models.CharField(_("file"), max_length=255, blank=True)
    recorded_at = models.DateTimeField(_("recorded at"))
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    reversed_at = models.DateTimeField(_("reversed at"), null=True, blank=True)
    reversed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("reversed by")
    )
    reversal_reason = models.TextField(_("reason"), blank=True)

    objects = PaymentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-paid_date", "-pk"]
        verbose_name = _("payment")
        verbose_name_plural = _("payments")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(amount_cents__gt=0) | models.Q(amount_cents__lt=0, statement=None),
                name="a_payment_or_a_refund_of_no_statement",
            )
        ]

    def __str__(self) -> str:
        return f"{self.member}, {wording.day(self.paid_date)}, {wording.euros(self.amount_cents)}"


class Account(Member):
    """A member as the accounts office sees it, with a right of its own."""

    class Meta:
        proxy = True
        default_permissions = ["view"]
        verbose_name = _("balance")
        verbose_name_plural = _("balances")
