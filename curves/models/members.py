import re

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from stdnum import iban
from stdnum.it import codicefiscale, iva

from curves.db.recorded import RecordedModel

ADDRESS = ["address", "postcode", "city", "province"]
validate_postcode = RegexValidator(r"^[0-9]{5}\Z", _("A postcode has five digits."))
validate_province = RegexValidator(r"^[A-Z]{2}\Z", _("A province is two capital letters, such as BG."))


def validate_vat_number(value: str) -> None:
    if not (value.isdigit() and iva.is_valid(value)):
        raise ValidationError(_("This is not an Italian VAT number. Check its 11 digits, and leave out “IT”."))


def validate_tax_code(value: str) -> None:
    if not (re.fullmatch(r"[0-9]{11}|[A-Z0-9]{16}", value) and codicefiscale.is_valid(value)):
        raise ValidationError(_("This is not an Italian tax code. Check its 11 digits, or 16 capitals and digits."))


def validate_iban(value: str) -> None:
    if not iban.is_valid(value):
        raise ValidationError(_("This is not a valid IBAN. Check it for a mistyped character."))


class Company(RecordedModel):
    """What a document says of either party."""

    name = models.CharField(_("company name"), max_length=200)
    vat_number = models.CharField(_("VAT number"), max_length=11, validators=[validate_vat_number])
    tax_code = models.CharField(_("tax code"), max_length=16, blank=True, validators=[validate_tax_code])
    address = models.CharField(_("address"), max_length=200)
    postcode = models.CharField(_("postcode"), max_length=5, validators=[validate_postcode])
    city = models.CharField(_("city"), max_length=60)
    province = models.CharField(_("province"), max_length=2, validators=[validate_province])

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Member(Company):
    code = models.SlugField(_("code"), max_length=20, unique=True)
    group = models.CharField(
        _("negotiating group"),
        max_length=40,
        blank=True,
        db_index=True,
        help_text=_("Members that negotiated together have the same group."),
    )
    language = models.CharField(_("language of documents"), max_length=2, choices=settings.LANGUAGES, default="it")
    recipient_code = models.CharField(
        _("recipient code"),
        max_length=7,
        blank=True,
        validators=[RegexValidator(r"^[A-Z0-9]{7}\Z", _("A recipient code is seven capitals and digits."))],
        help_text=_("Where the exchange system delivers the member's e-invoices."),
    )
    pec = models.EmailField(
        _("certified e-mail (PEC)"),
        blank=True,
        validators=[RegexValidator(r"^[!#-~]+\Z", _("Write the address without accents, spaces or quotes."))],
        help_text=_("E-invoices go here when there is no recipient code."),
    )
    iban = models.CharField(_("IBAN"), max_length=34, blank=True, validators=[validate_iban])

    class Meta:
        ordering = ["name"]
        verbose_name = _("member")
        verbose_name_plural = _("members")
