from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.safe_saves import SafeModel
from curves.models import User


class Mail(SafeModel):
    """A message in the outbox. It stays after sending, so that the same news never goes twice."""

    person = models.ForeignKey(User, models.CASCADE, related_name="mail", verbose_name=_("person"))
    # Names the news, such as one week's reminder for one point.
    key = models.CharField(max_length=200)
    subject = models.TextField(_("subject"))
    body = models.TextField(_("text"))
    posted_at = models.DateTimeField(_("posted"))
    # Null once it has been sent.
    next_attempt_at = models.DateTimeField(null=True, db_index=True)
    sent_at = models.DateTimeField(_("sent"), null=True)
    failures = models.PositiveIntegerField(_("failed attempts"), default=0)
    last_error = models.TextField(_("last error"), blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("mail")
        verbose_name_plural = _("mail")
        constraints = [models.UniqueConstraint(fields=["person", "key"], name="each_mail_goes_once")]

    def __str__(self) -> str:
        return self.subject
