from django.db import models
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import User


class SiteTerms(RecordedModel):
    """One version of the terms of use. It never changes once published, and the latest is in force."""

    text_it = models.TextField(_("Italian text"), max_length=100_000)
    text_en = models.TextField(_("English text"), max_length=100_000)
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("published by"))
    published_at = models.DateTimeField(_("published on"), default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("version of the site terms")
        verbose_name_plural = _("site terms")

    def __str__(self) -> str:
        return gettext("Site terms, version %(number)s") % {"number": self.pk}

    @property
    def text(self) -> str:
        return self.text_it if get_language() == "it" else self.text_en


class TermsAcceptance(RecordedModel):
    terms = models.ForeignKey(SiteTerms, models.PROTECT, related_name="acceptances", verbose_name=_("site terms"))
    person = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("person"))
    accepted_at = models.DateTimeField(_("accepted on"))

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("acceptance of the site terms")
        verbose_name_plural = _("acceptances of the site terms")
        constraints = [models.UniqueConstraint(fields=["terms", "person"], name="terms_are_accepted_once")]

    def __str__(self) -> str:
        return str(self.person)
