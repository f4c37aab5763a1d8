"""Exporters' declarations of intent, which let a member be billed without VAT."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.models.documents import Line
from billing.rules.money import to_cents
from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models import Member
from curves.models.fields import ExactDecimalField

_EUROS = [MinValueValidator(0), MaxValueValidator(10**12)]


class DeclarationQuerySet(RecordedQuerySet["Declaration"]):
    def with_use(self) -> "DeclarationQuerySet":
        """With what `used_cents` reads."""
        lines = Line.objects.filter(
            document__member=models.OuterRef("member"),
            document__sequence__isnull=False,
            intent_protocol=models.OuterRef("protocol"),
        ).exclude(intent_protocol="")
        billed = lines.order_by().values("intent_protocol").annotate(cents=models.Sum("amount_cents")).values("cents")
        total = Coalesce(models.Subquery(billed), 0, output_field=models.BigIntegerField())
        return self.annotate(billed_cents=total)  # type: ignore[no-redef]


class Declaration(RecordedModel):
    """One with no protocol records that staff chose to bill the member with VAT."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="declarations", verbose_name=_("member"))
    year = models.PositiveSmallIntegerField(
        _("year"),
        validators=[MinValueValidator(2000), MaxValueValidator(2099)],
        help_text=_("It covers the documents issued in this year, whatever months they bill."),
    )
    protocol = models.CharField(
        _("protocol number"),
        max_length=30,
        validators=[RegexValidator(r"^[0-9]{17}-[0-9]{6}\Z", _("Write 17 digits, a dash and 6 digits."))],
    )
    declared_date = models.DateField(_("date"))
    ceiling_eur: "models.Field[Any, Decimal | None]" = ExactDecimalField(  # type: ignore[misc]
        _("ceiling in euros"), null=True, blank=True, validators=_EUROS, help_text=_("Leave it empty if it has none.")
    )
    used_elsewhere_eur = ExactDecimalField(
        _("euros used elsewhere"),
        default=0,
        validators=_EUROS,
        help_text=_("What you billed under it with another program."),
    )
    last_date = models.DateField(_("last day"), null=True, blank=True, help_text=_("Only if the member withdrew it."))

    objects = DeclarationQuerySet.as_manager()  # type: ignore[misc]
    billed_cents: int

    class Meta:
        ordering = ["pk"]
        verbose_name = _("declaration of intent")
        verbose_name_plural = _("declarations of intent")
        constraints = [
            models.UniqueConstraint(
                fields=["member", "protocol"],
                condition=~models.Q(protocol=""),
                name="one_declaration_a_protocol",
                violation_error_message=_("This member already has a declaration with this protocol number."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.protocol or gettext('With VAT')} ({self.year})"

    def clean(self) -> None:
        is_dated = isinstance(self.year, int) and isinstance(self.declared_date, date)
        if is_dated and self.year - self.declared_date.year not in (0, 1):
            raise ValidationError({"year": _("A declaration is for the year of its date, or the next.")})
        stored = Declaration.objects.filter(pk=self.pk).first() if self.pk else None
        if stored and (stored.member_id, stored.protocol) != (self.member_id, self.protocol) and stored.is_cited():
            raise ValidationError(_("Issued documents cite it, so its member and protocol number cannot change."))

    def is_cited(self) -> bool:
        issued = Line.objects.filter(document__member=self.member_id, document__sequence__isnull=False)
        return bool(self.protocol) and issued.filter(intent_protocol=self.protocol).exists()

    @property
    def used_cents(self) -> int:
        """Invoices less credit notes."""
        return self.billed_cents + to_cents(self.used_elsewhere_eur)

    @property
    def left_cents(self) -> int | None:
        return None if self.ceiling_eur is None else to_cents(self.ceiling_eur) - self.used_cents


def in_force(declarations: Sequence[Declaration], day: date) -> Declaration | None:
    """Of one member's, in the order of entry: the last that holds for a document issued on the day."""
    holding = (
        each
        for each in reversed(declarations)
        if each.year == day.year and each.declared_date <= day <= (each.last_date or day)
    )
    return next(holding, None)


def protocol_on(declarations: Sequence[Declaration], day: date) -> str:
    """Empty where a document issued on the day would bear VAT."""
    return found.protocol if (found := in_force(declarations, day)) else ""


def is_exporter(declarations: Sequence[Declaration], year: int) -> bool:
    """A member is one from its first declaration, until a year for which staff only chose VAT."""
    latest = max((each.year for each in declarations if each.year <= year), default=None)
    return any(each.protocol for each in declarations if each.year == latest)
