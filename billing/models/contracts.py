from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.calendars import Calendar
from billing.plans import PLANS
from billing.plans.base import Plan
from billing.wording import plan_choices
from curves.models import Company, Supply
from curves.models.members import validate_iban
from curves.rules.clock import DAY, Period
from curves.rules.terms import Dated


class Supplier(Company):
    """The company that runs this installation. There is one."""

    class TaxRegime(models.TextChoices):
        """Those under which VAT is charged on the invoice and falls due at once."""

        ORDINARY = "RF01", _("Ordinary (RF01)")
        OTHER = "RF18", _("Other (RF18)")

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("telephone"), max_length=30, blank=True)
    iban = models.CharField(_("IBAN"), max_length=34, blank=True, validators=[validate_iban])
    tax_regime = models.CharField(_("tax regime"), max_length=4, choices=TaxRegime, default=TaxRegime.ORDINARY.value)
    rea_number = models.CharField(
        _("REA number"),
        max_length=12,
        blank=True,
        validators=[RegexValidator(r"^[A-Z]{2}-[0-9]+\Z", _("Write the province and the number, as BG-123456."))],
        help_text=_("In the register of companies, as BG-123456."),
    )
    in_liquidation = models.BooleanField(_("in liquidation"), default=False)
    issues_automatically = models.BooleanField(
        _("issue automatically"),
        default=False,
        help_text=_("Close each month once the distributor's readings are in, or on telemetry from the 10th."),
    )
    suspends_quotes = models.BooleanField(
        _("suspend fixed-price quotes"),
        default=False,
        help_text=_("Members cannot ask for a fixed price meanwhile. Quotes already given still hold."),
    )

    class Meta:
        verbose_name = _("supplier")
        verbose_name_plural = _("supplier")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_supplier")]


class Contract(Supply):
    """A supply with its commercial half. Change it through `billing.contracts.editing`, which checks the change."""

    plan_code = models.CharField(_("price plan"), max_length=20, choices=plan_choices, default="orobie")
    agreed_last_date = models.DateField(
        _("agreed last day"), null=True, blank=True, help_text=_("Only for a contract that ended early.")
    )
    billed_through = models.DateField(
        _("billed elsewhere through"),
        null=True,
        blank=True,
        help_text=_("The months up to this day are scored, but never issued here."),
    )
    calendar = models.ForeignKey(
        Calendar,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="contracts",
        limit_choices_to={"is_default": False},
        verbose_name=_("band calendar"),
        help_text=_("Leave it empty for the default one, ARERA 181/06."),
    )

    class Meta:
        ordering = ["start_date"]
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")

    def clean(self) -> None:
        super().clean()
        errors = {}
        if self.agreed_last_date and self.last_date and self.agreed_last_date < self.last_date:
            errors["agreed_last_date"] = _("The agreed last day cannot be before the real one.")
        if self.billed_through and self.billed_through != self.last_date and (self.billed_through + DAY).day != 1:
            errors["billed_through"] = _("Give the last day of a month.")
        plan = PLANS.get(self.plan_code)
        if plan and self.point_id and (self.point.commodity != plan.commodity or self.point.meter not in plan.meters):
            errors["plan_code"] = _("This plan does not suit the point's commodity or meter.")
        if errors:
            raise ValidationError(errors)

    @property
    def plan(self) -> Plan[Any]:
        return PLANS[self.plan_code]

    @property
    def plan_terms(self) -> Dated[Any]:
        return self.terms_as(self.plan.terms)

    @property
    def agreed_period(self) -> Period:
        return Period.through(self.start_date, self.agreed_last_date or self.last_date)
