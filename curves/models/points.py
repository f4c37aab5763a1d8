from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from curves.db.recorded import RecordedModel
from curves.models.members import ADDRESS, Member, validate_postcode, validate_province
from curves.rules.clock import Period
from curves.rules.terms import CurveTerms, Dated

T = TypeVar("T", bound=BaseModel)


class SupplyPoint(RecordedModel):
    class Commodity(models.TextChoices):
        ELECTRICITY = "electricity", _("Electricity")
        GAS = "gas", _("Gas")
        HEAT = "heat", _("District heat")

    class Meter(models.TextChoices):
        INTERVAL = "interval", _("By quarter-hour or hour")
        BANDS = "bands", _("A total for each band")
        SINGLE = "single", _("One total")
        DAILY = "daily", _("A total for each day")

    code = models.CharField(
        _("point code"),
        max_length=20,
        unique=True,
        validators=[RegexValidator(r"^[A-Z0-9]+\Z", _("A point code has only capital letters and digits."))],
    )
    member = models.ForeignKey(Member, models.PROTECT, related_name="points", verbose_name=_("member"))
    name = models.CharField(_("site name"), max_length=120, blank=True)
    commodity = models.CharField(_("commodity"), max_length=12, choices=Commodity, default=Commodity.ELECTRICITY)
    meter = models.CharField(_("meter"), max_length=10, choices=Meter, default=Meter.INTERVAL)
    address = models.CharField(
        _("address"),
        max_length=200,
        blank=True,
        help_text=_("Where the meter is. New bills print it, and the excise worksheet goes by its province."),
    )
    postcode = models.CharField(_("postcode"), max_length=5, blank=True, validators=[validate_postcode])
    city = models.CharField(_("city"), max_length=60, blank=True)
    province = models.CharField(_("province"), max_length=2, blank=True, validators=[validate_province])
    # Rises when something that a settlement reads has changed, so that a sweep need not read it all again.
    revision = models.PositiveBigIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["code"]
        verbose_name = _("supply point")
        verbose_name_plural = _("supply points")

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.name else self.code

    def clean(self) -> None:
        given = [bool(getattr(self, part)) for part in ADDRESS]
        if any(given) and not all(given):
            raise ValidationError(_("Give the point's whole address, with postcode, city and province, or none of it."))

    @property
    def unit(self) -> str:
        """What its consumption is counted in."""
        return "Smc" if self.commodity == self.Commodity.GAS else "kWh"

    def supplies_with_terms(self) -> list["Supply"]:
        """Those that were prefetched, if any were."""
        supplies = list(self.supplies.all())
        models.prefetch_related_objects(supplies, "terms")
        return supplies

    def lock(self) -> None:
        """Keep other writers to this point waiting until the transaction ends."""
        SupplyPoint.objects.select_for_update(no_key=True).values_list("pk").get(pk=self.pk)

    def mark_changed(self) -> None:
        SupplyPoint.objects.filter(pk=self.pk).update(revision=models.F("revision") + 1)


class Supply(RecordedModel):
    """The technical half of a contract: which point is supplied, when, and on what terms."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="supplies", verbose_name=_("supply point"))
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    has_curves = models.BooleanField(_("has weekly curves"), default=True, editable=False)
    entered_at = models.DateTimeField(_("entered"), default=timezone.now, editable=False)

    class Meta:
        ordering = ["start_date"]
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(last_date__gte=models.F("start_date")),
                name="supply_ends_after_it_starts",
                violation_error_message=_("The last day cannot be before the first."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.point.code} {self.start_date:%d/%m/%Y}–{self.last_date:%d/%m/%Y}"

    def clean(self) -> None:
        if not (self.point_id and self.start_date and self.last_date):
            return
        overlapping = self.point.supplies.filter(start_date__lte=self.last_date, last_date__gte=self.start_date)
        if other := overlapping.exclude(pk=self.pk).first():
            raise ValidationError(_("These days overlap the contract %(other)s.") % {"other": other})

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)

    @property
    def curve_terms(self) -> Dated[CurveTerms]:
        return self.terms_as(CurveTerms)

    def terms_as(self, kind: type[T]) -> Dated[T]:
        values: dict[str, Any] = {}
        changes = []
        for terms in self.terms.all():
            values = values | terms.values if terms.is_partial else terms.values
            changes.append((terms.start_date, kind.model_validate(values)))
        return Dated(tuple(changes))


class SupplyTerms(RecordedModel):
    """The terms set from one day on. This app reads the technical ones; the contract's plan reads the rest."""

    supply = models.ForeignKey(Supply, models.CASCADE, related_name="terms", verbose_name=_("contract"))
    start_date = models.DateField(_("from"))
    values = models.JSONField(_("terms"))
    # A partial row holds only the terms that were edited. The others carry on from the row before.
    is_partial = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["start_date"]
        verbose_name = _("terms")
        verbose_name_plural = _("terms")
        constraints = [models.UniqueConstraint(fields=["supply", "start_date"], name="one_set_of_terms_a_day")]

    def __str__(self) -> str:
        return f"{self.start_date:%d/%m/%Y}"


def mark_all_changed(points: models.QuerySet[SupplyPoint]) -> None:
    SupplyPoint.objects.filter(pk__in=points.values("pk")).update(revision=models.F("revision") + 1)
