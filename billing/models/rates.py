from collections.abc import Iterator
from decimal import Decimal
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.plans import PLANS
from billing.rate_wording import BASIS_NAMES, HOURS_NAMES, ITEM_NAMES, VOLTAGES
from billing.rules.rates import BASES, CLASS_PATTERN, COMMODITY_BASES, PER_SMC, VAT_CODES, Basis, DatedRate, Item, Step
from billing.wording import PLAN_NAMES
from curves import wording
from curves.db.recorded import RecordedModel
from curves.models.fields import ExactDecimalField


def _optional_number(label: StrOrPromise, most: int = 10**9) -> "models.DecimalField[Decimal | None, Decimal | None]":
    limits = [MinValueValidator(0), MaxValueValidator(most)]
    field: Any = ExactDecimalField(label, null=True, blank=True, validators=limits)
    return cast("models.DecimalField[Decimal | None, Decimal | None]", field)


class Rate(RecordedModel):
    """A row of the rate tables."""

    code = models.CharField(_("item"), max_length=20, choices=ITEM_NAMES)
    name = models.CharField(_("name"), max_length=80, blank=True, help_text=_("Of its line. If empty, the item's."))
    basis = models.CharField(_("unit"), max_length=10, choices=BASIS_NAMES)
    value = ExactDecimalField(_("value"), validators=[MinValueValidator(-(10**6)), MaxValueValidator(10**6)])
    plans = models.JSONField(_("price plans"), default=list)
    voltage = models.CharField(_("voltage"), max_length=2, choices=VOLTAGES, blank=True, help_text=_("If empty, all."))
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"), null=True, blank=True, help_text=_("If empty, until the next rate."))
    serves_as_estimate = models.BooleanField(
        _("serves as an estimate"), default=False, help_text=_("After its last day, until the next rate is entered.")
    )
    losses_percent = _optional_number(_("losses (%)"), most=100)
    above = _optional_number(_("step above"))
    up_to = _optional_number(_("step up to"))
    month_above = _optional_number(_("only months above (kWh)"))
    month_up_to = _optional_number(_("only months up to (kWh)"))
    rate_class = models.CharField(
        _("rate class"),
        max_length=20,
        blank=True,
        default="",
        validators=[RegexValidator(CLASS_PATTERN, _("A class has letters, digits, dots and dashes, and no spaces."))],
        help_text=_("For contracts of this class, it replaces the rate with the same item, name, unit and limits."),
    )
    hours = models.CharField(
        _("hours"), max_length=5, choices=HOURS_NAMES, blank=True, default="", help_text=_("If empty, all.")
    )
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        ordering = ["code", "name", "basis", "-start_date", "pk"]
        verbose_name = _("regulated rate")
        verbose_name_plural = _("rates and taxes")

    def __str__(self) -> str:
        day = wording.day(self.start_date) if self.start_date else ""
        limits = [self.voltage, self.rate_class, str(self.get_hours_display())]
        return " · ".join(filter(None, [self.title, str(self.get_basis_display()), *limits, day]))

    def clean(self) -> None:
        self.rate_class = self.rate_class.upper()
        if self.code in BASES and self.basis in BASIS_NAMES and self.start_date and self.value is not None:
            if errors := dict([*self._plan_objections(), *self._objections()]):
                raise ValidationError(errors)
            if any(not self.voltage or other.voltage in ("", self.voltage) for other in self.same_day_rates()):
                raise ValidationError(_("This item already has a rate from that day, for the same plan and voltage."))

    @property
    def title(self) -> str:
        return self.name or str(self.get_code_display())

    @property
    def worded_value(self) -> str:
        return f"{wording.number(self.value)} {self.get_basis_display()}"

    @property
    def item(self) -> Item:
        step, months = Step(self.above or None, self.up_to), Step(self.month_above, self.month_up_to)
        return Item(self.code, Basis(self.basis), self.name, step, months, self.hours)

    @property
    def dated(self) -> DatedRate:
        return DatedRate(
            item=self.item,
            value=self.value,
            start_date=self.start_date,
            last_date=self.last_date,
            voltage=self.voltage,
            losses_percent=self.losses_percent or Decimal(0),
            serves_as_estimate=self.serves_as_estimate,
            rate_class=self.rate_class,
        )

    def same_day_rates(self) -> list["Rate"]:
        """The other rates of its item and class that start on its day and share a plan with it."""
        others = Rate.objects.filter(code=self.code, start_date=self.start_date, rate_class=self.rate_class)
        others = others.exclude(pk=self.pk)
        return [other for other in others if other.item == self.item and set(other.plans) & set(self.plans)]

    def _plan_objections(self) -> Iterator[tuple[str, str]]:
        for plan in (PLANS[code] for code in self.plans if code in PLANS):
            named = {"plan": PLAN_NAMES[plan.code]}
            if self.basis not in COMMODITY_BASES[plan.commodity]:
                yield "basis", gettext("“%(plan)s” is not billed in this unit. Give it a rate of its own.") % named
            unused = [] if plan.commodity == "electricity" else ["voltage", "hours"]
            unused += ["month_above", "month_up_to"] if plan.commodity == "gas" else []
            for name in filter(lambda name: getattr(self, name) not in (None, ""), unused):
                yield name, gettext("This does not apply to “%(plan)s”. Leave it empty.") % named

    def _objections(self) -> Iterator[tuple[str, str]]:
        if self.basis not in BASES[self.code]:
            units = "; ".join(f"{BASIS_NAMES[basis]} ({basis})" for basis in BASES[self.code])
            yield "basis", gettext("This item takes one of these units: %(units)s.") % {"units": units}
        if set(self.plans) - PLANS.keys():
            yield "plans", gettext("Name plans from among these: %(plans)s.") % {"plans": ", ".join(PLANS)}
        if self.last_date and self.last_date < self.start_date:
            yield "last_date", gettext("The last day cannot be before the first.")
        for low, high in (("above", "up_to"), ("month_above", "month_up_to")):
            if getattr(self, high) is not None and getattr(self, high) <= (getattr(self, low) or 0):
                yield high, gettext("The upper limit must be above the lower.")
        unused = [] if self.basis == Basis.ENERGY else ["losses_percent", "hours"]
        unused += ["hours"] if self.code == "excise" else []
        unused += [] if self.basis in (Basis.ENERGY, Basis.REACTIVE, *PER_SMC) else ["above", "up_to"]
        unused += ["above", "up_to"] if self.hours or self.code == "reactive_fed" else []
        if self.code in VAT_CODES:
            unused += ["name", "voltage", "rate_class", "last_date", "month_above", "month_up_to"]
            if self.start_date.day != 1:
                yield "start_date", gettext("A VAT rate starts on the first day of a month.")
            if not 0 < self.value <= 100 or self.value != round(self.value, 2):
                yield "value", gettext("A VAT rate is above 0 and at most 100, with up to two decimals.")
        for name in filter(lambda name: getattr(self, name), unused):
            yield name, gettext("This does not apply to such a rate. Leave it empty.")
