"""What is billed beside the supply. Change it through `billing.contracts.extras`, which checks it."""

from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.contracts import Contract
from curves.db.recorded import RecordedModel
from curves.models import SupplyPoint, User
from curves.rules.clock import Period, add_months


class ManualLine(RecordedModel):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="manual_lines", verbose_name=_("contract"))
    month = models.DateField(_("month"))
    amount_cents = models.BigIntegerField(_("amount"))
    reason = models.CharField(_("reason"), max_length=200)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("entered by"))
    entered_at = models.DateTimeField(_("entered"))
    reversed_at = models.DateTimeField(_("reversed"), null=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("manual line")
        verbose_name_plural = _("manual lines")

    def __str__(self) -> str:
        return self.reason


class Maintenance(RecordedModel):
    """A substation maintenance contract. It belongs to the point, so it runs on through renewals of the supply."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="maintenance", verbose_name=_("supply point"))
    start_date = models.DateField(_("first day"))
    months = models.PositiveSmallIntegerField(
        _("length in months"), default=36, validators=[MinValueValidator(1), MaxValueValidator(240)]
    )
    waived_months = models.PositiveSmallIntegerField(
        _("months waived"), default=12, validators=[MaxValueValidator(240)]
    )
    monthly_fee_eur = models.DecimalField(
        _("monthly fee (€)"), max_digits=9, decimal_places=2, validators=[MinValueValidator(Decimal("0.01"))]
    )

    class Meta:
        ordering = ["start_date"]
        verbose_name = _("maintenance contract")
        verbose_name_plural = _("maintenance contracts")

    def __str__(self) -> str:
        return f"{self.point.code} {self.start_date:%d/%m/%Y}–{self.period.last_day:%d/%m/%Y}"

    @property
    def period(self) -> Period:
        return Period(self.start_date, add_months(self.start_date, self.months))

    @property
    def paid_period(self) -> Period:
        return Period(add_months(self.start_date, self.waived_months), self.period.end)


class MeterCheck(RecordedModel):
    """A check of the telemetry that the member asked for."""

    class Outcome(models.TextChoices):
        PENDING = "pending", _("Not checked yet")
        FAULT = "fault", _("Fault found: free of charge")
        NO_FAULT = "no_fault", _("No fault found: cost recharged")

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="meter_checks", verbose_name=_("supply point"))
    requested_date = models.DateField(_("requested on"))
    checked_date = models.DateField(_("checked on"), null=True, blank=True)
    outcome = models.CharField(_("outcome"), max_length=8, choices=Outcome, default=Outcome.PENDING)
    cost_eur = models.DecimalField(
        _("cost (€)"), max_digits=9, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(0)]
    )
    findings = models.TextField(_("findings"), max_length=4000, blank=True)

    class Meta:
        ordering = ["-requested_date"]
        verbose_name = _("meter check")
        verbose_name_plural = _("meter checks")

    def __str__(self) -> str:
        return f"{self.point.code} {self.requested_date:%d/%m/%Y}"
