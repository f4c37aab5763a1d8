from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.people import Authorisation, User
from curves.models.points import SupplyPoint

# Read from the authorisation each time, so that no way of ending one can leave its instruction running.
IS_ACTIVE = models.Q(
    stopped_at=None,
    authorisation__revoked_at=None,
    authorisation__person__is_active=True,
    authorisation__person__member=models.F("authorisation__member"),
    point__member=models.F("authorisation__member"),
)


class StandingInstruction(RecordedModel):
    """A person's word that the suggestion be submitted for them whenever nobody has planned a point's week."""

    point = models.ForeignKey(SupplyPoint, models.PROTECT, related_name="instructions", verbose_name=_("supply point"))
    authorisation = models.ForeignKey(Authorisation, models.PROTECT, related_name="+", verbose_name=_("given by"))
    given_at = models.DateTimeField(_("confirmed"))
    stopped_at = models.DateTimeField(_("stopped"), null=True)
    stopped_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("stopped by"))
    # The first week that it has not dealt with, and when to look at that week again.
    week = models.DateField(_("week"))
    due_at = models.DateTimeField(_("next check"))

    class Meta:
        ordering = ["-given_at"]
        verbose_name = _("standing instruction")
        verbose_name_plural = _("standing instructions")
        constraints = [
            models.UniqueConstraint(
                fields=["point"], condition=models.Q(stopped_at=None), name="one_instruction_a_point"
            )
        ]

    def __str__(self) -> str:
        return str(self.point)

    @property
    def person(self) -> User:
        return self.authorisation.person
