from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from curves import actions
from curves.models import Member


class AuditEntry(models.Model):
    """One change to one object. It copies names and has no constraint on its keys, so it outlives what it tells of."""

    class Channel(models.TextChoices):
        PAGE = "page", pgettext_lazy("channel", "Page")
        ADMIN = "admin", pgettext_lazy("channel", "Admin")
        API = "api", pgettext_lazy("channel", "API")
        COMMAND = "command", pgettext_lazy("channel", "Command")
        JOB = "job", pgettext_lazy("channel", "Background job")

    class Action(models.TextChoices):
        CREATED = "created", pgettext_lazy("audit", "Created")
        CHANGED = "changed", pgettext_lazy("audit", "Changed")
        DELETED = "deleted", pgettext_lazy("audit", "Deleted")

    recorded_at = models.DateTimeField(pgettext_lazy("audit", "when"), db_index=True)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.DO_NOTHING, null=True, db_constraint=False, related_name="+"
    )
    actor_name = models.TextField(pgettext_lazy("audit", "who"), blank=True)
    channel = models.CharField(_("channel"), max_length=8, choices=Channel)
    action = models.CharField(_("action"), max_length=8, choices=Action)
    use_case = models.CharField(_("action"), max_length=40, blank=True, default="")
    """One of `curves.actions.Action`, or empty where the change was a plain edit."""
    reason = models.TextField(_("reason"), blank=True, default="")
    model = models.CharField(max_length=100, db_index=True)
    object_id = models.TextField()
    object_name = models.TextField(pgettext_lazy("audit", "object"))
    history = models.TextField(db_index=True)
    """The object behind whose History button this shows, such as "billing.contract:7" for that contract's terms."""
    member = models.ForeignKey(
        Member, models.DO_NOTHING, null=True, db_constraint=False, related_name="+", verbose_name=_("member")
    )
    changes = models.JSONField()
    """Each field's name, with its old and its new value as text."""

    class Meta:
        ordering = ["-pk"]
        default_permissions = ["view"]
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit trail")

    def __str__(self) -> str:
        return self.object_name

    @property
    def what_was_done(self) -> str:
        """An action that a later release dropped keeps its bare name."""
        change = self.get_action_display()
        name = dict(actions.Action.choices).get(self.use_case, self.use_case)
        return f"{name} ({change.lower()})" if name else change
