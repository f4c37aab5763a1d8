from datetime import datetime

from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.people import User


class Withdrawable(RecordedModel):
    """A decision of staff that stays on record once it is taken back, with who did so and why."""

    withdrawn_at = models.DateTimeField(_("withdrawn"), null=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("withdrawn by"))
    withdrawal_reason = models.TextField(_("reason for withdrawing"), blank=True, default="")

    class Meta:
        abstract = True

    def mark_withdrawn(self, reason: str, by: User | None, now: datetime) -> bool:
        """False if someone has withdrawn it already."""
        standing = type(self)._base_manager.filter(pk=self.pk, withdrawn_at=None)
        is_first = bool(standing.update(withdrawn_at=now, withdrawn_by=by, withdrawal_reason=reason.strip()))
        self.refresh_from_db()
        return is_first
