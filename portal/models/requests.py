from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models import SupplyPoint, User
from portal.models.attachments import Attachment

# These hold a price or a fee, and so may their messages and papers. Staff need one of the rights to see them at all.
PRICED_KINDS = {
    "fixed_price": ("billing.view_contract", "billing.change_contract"),
    "maintenance": ("billing.view_maintenance", "billing.add_maintenance"),
}


class RequestQuerySet(RecordedQuerySet["MemberRequest"]):
    def waiting(self) -> Self:
        return self.filter(status=MemberRequest.Status.WAITING)

    def open_to(self, staff: User) -> Self:
        return self.exclude(kind__in=_kinds_closed_to(staff))

    def closed_to(self, staff: User) -> Self:
        return self.filter(kind__in=_kinds_closed_to(staff))


def _kinds_closed_to(staff: User) -> list[str]:
    return [kind for kind, rights in PRICED_KINDS.items() if not any(map(staff.has_perm, rights))]


class MemberRequest(RecordedModel):
    """Something that a member asks of the supplier. Its kind, in `portal.requests.kinds`, reads its details."""

    class Status(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("request", "Waiting")
        QUOTED = "quoted", pgettext_lazy("request", "Quoted")
        ACCEPTED = "accepted", pgettext_lazy("request", "Accepted")
        DECLINED = "declined", pgettext_lazy("request", "Declined")
        WITHDRAWN = "withdrawn", pgettext_lazy("request", "Withdrawn")

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="+", verbose_name=_("supply point"))
    kind = models.CharField(_("kind"), max_length=30)
    details = models.JSONField(_("details"), default=dict)
    message = models.TextField(_("message"))
    attachments = models.ManyToManyField(Attachment, related_name="+", blank=True, verbose_name=_("attachments"))
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("asked by"))
    asked_at = models.DateTimeField(_("received"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    outcome = models.JSONField(_("outcome"), default=dict)
    answer = models.TextField(_("answer"), blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("closed by"))
    closed_at = models.DateTimeField(_("closed on"), null=True)

    objects = RequestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-asked_at", "-pk"]
        verbose_name = _("request")
        verbose_name_plural = _("requests")

    def __str__(self) -> str:
        return _("Request %(number)s") % {"number": self.pk}

    @property
    def is_waiting(self) -> bool:
        return self.status == self.Status.WAITING

    @property
    def is_quoted(self) -> bool:
        return self.status == self.Status.QUOTED
