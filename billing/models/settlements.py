"""What the last settlement of each contract found. All of it can be worked out again from readings and terms."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from billing import wording
from billing.models.contracts import Contract
from billing.rate_wording import HOURS_NAMES
from billing.rules.charges import Lack, Missing
from curves.models.fields import ExactDecimalField
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period


class Settlement(models.Model):
    """The fingerprint of a settlement's inputs: while it holds, settling again would change nothing."""

    contract = models.OneToOneField(Contract, models.CASCADE, primary_key=True, related_name="settlement")
    point_revision = models.PositiveBigIntegerField()
    # The member's, which decides with whom the contract is pooled.
    group = models.CharField(max_length=40, blank=True)
    through_date = models.DateField()
    # The day on which the next week, month or year ends. Null once the contract is over.
    next_due_date = models.DateField(null=True)

    def __str__(self) -> str:
        return f"{self.contract_id} {self.through_date}"


class Score(models.Model):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="scores", verbose_name=_("contract"))
    span = models.CharField(_("period"), max_length=5, choices=wording.SPANS)
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    status = models.CharField(_("status"), max_length=8, choices=wording.STATUSES)
    hours = models.PositiveSmallIntegerField(_("hours"))
    deviating_hours = models.PositiveSmallIntegerField(_("deviating hours"))
    planned_wh = models.BigIntegerField()
    actual_wh = models.BigIntegerField()
    deviation_wh = models.BigIntegerField()
    base_wh = models.BigIntegerField()
    programming_rate = ExactDecimalField(_("programming rate"))
    regularity_rate = ExactDecimalField(_("regularity rate"))

    class Meta:
        verbose_name = _("score")
        verbose_name_plural = _("scores")
        constraints = [models.UniqueConstraint(fields=["contract", "span", "start_date"], name="one_score_a_period")]

    def __str__(self) -> str:
        return f"{self.get_span_display()} {self.start_date:%d/%m/%Y}"

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)


class Priced(models.Model):
    """The columns of a line, whether it is due or on a document. Negative is in the member's favour."""

    month = models.DateField(_("month"))
    code = models.CharField(_("item"), max_length=40)
    part = models.CharField(max_length=60, blank=True)
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    quantity = ExactDecimalField(_("quantity"))
    unit = models.CharField(_("unit"), max_length=10, choices=wording.UNITS)
    price_eur = ExactDecimalField(_("price"))
    amount_cents = models.BigIntegerField(_("amount"))
    vat_percent = ExactDecimalField(_("VAT rate"))
    # That of the declaration of intent under which the line bears no VAT.
    intent_protocol = models.CharField(max_length=30, blank=True)
    figures = models.JSONField(default=dict)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        name = str(self.figures.get("label") or wording.charge_name(self.code))
        if hours := HOURS_NAMES.get(self.figures.get("hours")):
            return f"{name}, {hours.lower()}"
        is_of_a_band = self.code in ("energy", "losses") and self.part not in ("", ALL_HOURS)
        return f"{name} {self.part}" if is_of_a_band else name

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)

    @property
    def key(self) -> tuple[date, str, str, Decimal, str]:
        """What makes a due line and an issued line the same thing."""
        return self.month, self.code, self.part, self.vat_percent, self.intent_protocol


class Charge(Priced):
    """A line that is due by today's knowledge, issued or not. Zero lines are kept, to explain a reversal."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="charges", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contract", "month", "code", "part"], name="one_charge_a_part")]


class Blocker(models.Model):
    """Why some lines of a month cannot be worked out. An empty code or part stands for all."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="blockers")
    month = models.DateField()
    code = models.CharField(max_length=40, blank=True)
    part = models.CharField(max_length=60, blank=True)
    lack = models.CharField(max_length=20)
    figures = models.JSONField(default=dict)

    class Meta:
        ordering = ["month", "code", "part"]

    def __str__(self) -> str:
        return wording.missing_with_remedy(self.missing)

    @property
    def missing(self) -> Missing:
        return Missing(Lack(self.lack), self.figures)

    def covers(self, line: Priced) -> bool:
        return self.month == line.month and self.code in ("", line.code) and self.part in ("", line.part)
