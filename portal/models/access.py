from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models import Member, User
from portal.models.attachments import Attachment


class AccessRequestQuerySet(RecordedQuerySet["AccessRequest"]):
    def waiting(self) -> "AccessRequestQuerySet":
        return self.filter(status=AccessRequest.Status.WAITING)


class AccessRequest(RecordedModel):
    """An authorisation, or a new personal code, that a member has asked staff for."""

    class Kind(models.TextChoices):
        AUTHORISATION = "authorisation", _("Authorisation")
        CODE = "code", _("New personal code")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting for the supplier")
        APPROVED = "approved", _("Request approved")
        DECLINED = "declined", _("Request declined")
        WITHDRAWN = "withdrawn", _("Request withdrawn")

    kind = models.CharField(_("asked for"), max_length=13, choices=Kind)
    person = models.ForeignKey(User, models.PROTECT, related_name="access_requests", verbose_name=_("person"))
    member = models.ForeignKey(Member, models.PROTECT, related_name="+", verbose_name=_("member"))
    letter = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+", verbose_name=_("signed letter"))
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("asked by"))
    asked_at = models.DateTimeField(_("received"))
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WAITING)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("closed by"))
    closed_at = models.DateTimeField(_("closed on"), null=True)
    reason = models.TextField(_("reason"), blank=True)

    objects = AccessRequestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("access request")
        verbose_name_plural = _("access requests")
        constraints = [
            models.UniqueConstraint(
                fields=["person"], condition=models.Q(status="waiting"), name="one_waiting_access_request"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.person}"
