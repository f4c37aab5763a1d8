from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.wording import CHARGE_NAMES
from curves.db.recorded import RecordedModel

RECEIVABLES, BANK, VAT, REVENUE = "receivables", "bank", "vat", "revenue"
PURPOSES: dict[str, StrOrPromise] = {
    RECEIVABLES: _("Owed by members"),
    BANK: _("Bank"),
    VAT: _("VAT"),
    REVENUE: _("Revenue without an account of its own"),
    **CHARGE_NAMES,
}


def purpose_choices() -> list[tuple[str, StrOrPromise]]:
    return list(PURPOSES.items())


class JournalAccount(RecordedModel):
    """Where the supplier's own chart of accounts keeps one kind of amount."""

    purpose = models.CharField(_("used for"), max_length=40, unique=True, choices=purpose_choices)
    code = models.CharField(
        _("account code"),
        max_length=30,
        validators=[
            RegexValidator(
                r"^[0-9A-Za-z][0-9A-Za-z ./_-]*\Z",
                _("An account code starts with a letter or digit, and may also have spaces and . / _ -"),
            )
        ],
        help_text=_("As in your chart of accounts."),
    )

    class Meta:
        ordering = ["code", "purpose"]
        verbose_name = _("journal account")
        verbose_name_plural = _("journal accounts")

    def __str__(self) -> str:
        return self.get_purpose_display()
