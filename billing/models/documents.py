from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.contracts import Contract
from billing.models.settlements import Priced
from billing.rules.causes import Cause
from billing.rules.money import VatSummary, vat_summaries
from billing.wording import CAUSES
from curves import wording
from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.db.safe_saves import SafeModel
from curves.models import Member
from curves.models.fields import ExactDecimalField
from curves.rules.clock import Period


class NumberSeries(RecordedModel):
    year = models.PositiveSmallIntegerField(_("year"), unique=True)
    next_number = models.PositiveIntegerField(_("next number"), default=1)

    class Meta:
        verbose_name = _("document numbering")
        verbose_name_plural = _("document numbering")

    def __str__(self) -> str:
        return str(self.year)


class Statement(SafeModel):
    """A member's issued documents of one month, gathered."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="statements", verbose_name=_("member"))
    month = models.DateField(_("month"))
    # Empty from when a document joins the statement until the background job has set it again.
    pdf = models.FileField(upload_to="statements/%Y", blank=True, editable=False)
    # Its own and its documents'. Kept here, so that a sweep need not look through every statement ever issued.
    has_all_files = models.BooleanField(default=False, db_index=True, editable=False)

    class Meta:
        ordering = ["-month"]
        verbose_name = _("statement")
        verbose_name_plural = _("statements")
        constraints = [models.UniqueConstraint(fields=["member", "month"], name="one_statement_a_month")]

    def __str__(self) -> str:
        return f"{self.member}, {wording.month(self.month)}"


class DocumentQuerySet(RecordedQuerySet["Document"]):
    def drafts(self) -> "DocumentQuerySet":
        return self.filter(sequence=None)

    def issued(self) -> "DocumentQuerySet":
        return self.exclude(sequence=None).order_by("year", "sequence")


class Document(RecordedModel):
    """An invoice or credit note. Once it has a number, the database refuses any change to it or its lines."""

    class Kind(models.TextChoices):
        INVOICE = "invoice", _("Invoice")
        CREDIT_NOTE = "credit_note", _("Credit note")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="documents", verbose_name=_("contract"))
    member = models.ForeignKey(Member, models.PROTECT, related_name="documents", verbose_name=_("member"))
    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    month = models.DateField(_("month"), db_index=True)
    start_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    # Holds only differences, which have found no regular document to join yet.
    is_correction = models.BooleanField(_("corrections only"), default=False)
    # Its cycle has ended and has no gap.
    is_ready = models.BooleanField(_("ready to issue"))
    on_distributor_readings = models.BooleanField(_("on the distributor's readings"))
    on_estimated_readings = models.BooleanField(_("on estimated readings"), default=False)
    net_cents = models.BigIntegerField(_("net"))
    vat_cents = models.BigIntegerField(_("VAT"))

    year = models.PositiveSmallIntegerField(_("year"), null=True)
    sequence = models.PositiveIntegerField(_("number"), null=True)
    issued_date = models.DateField(_("date"), null=True, db_index=True)
    due_date = models.DateField(_("due"), null=True)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, blank=True)
    # Supplier, member, point and terms as they stood on the day of issue.
    particulars = models.JSONField(default=dict)
    statement = models.ForeignKey(
        Statement, models.PROTECT, null=True, related_name="documents", verbose_name=_("statement")
    )

    objects = DocumentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        constraints = [models.UniqueConstraint(fields=["year", "sequence"], name="document_numbers_are_unique")]

    def __str__(self) -> str:
        number = self.number or _("(draft)")
        return f"{self.get_kind_display()} {number}"

    @property
    def number(self) -> str:
        return f"{self.year}/{self.sequence:05}" if self.sequence else ""

    @property
    def period(self) -> Period:
        return Period.through(self.start_date, self.last_date)

    @property
    def total_cents(self) -> int:
        return self.net_cents + self.vat_cents

    def vat_summaries(self) -> list[VatSummary]:
        return vat_summaries((line.vat_percent, line.amount_cents) for line in self.lines.all())


class Line(Priced):
    """On a correction, quantity and price are the new ones and the amount is only the difference."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="lines")
    corrects = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+", verbose_name=_("corrects"))
    previous_quantity = ExactDecimalField(default=0)
    previous_price_eur = ExactDecimalField(default=0)
    previous_cents = models.BigIntegerField(default=0)
    # Why it differs from what was issued: values of `Cause`, parted by spaces.
    causes = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("line")
        verbose_name_plural = _("lines")

    @property
    def cause_text(self) -> str:
        """Empty for an ordinary line."""
        return " ".join(str(CAUSES[Cause(cause)]) for cause in self.causes.split())


class DocumentFile(models.Model):
    """Made once after issue and kept, so that no later template changes it."""

    class Format(models.TextChoices):
        PDF = "pdf", "PDF"
        XML = "xml", "XML"

    document = models.ForeignKey(Document, models.PROTECT, related_name="files", db_index=False)
    format = models.CharField(max_length=4, choices=Format)
    file = models.FileField(upload_to="documents/%Y")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["document", "format"], name="one_file_a_format")]

    def __str__(self) -> str:
        return self.file.name or ""
