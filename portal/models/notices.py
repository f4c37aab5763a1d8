from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import User


class MailChoice(RecordedModel):
    """Whether a person wants one kind of mail. Without a row, the kind's default holds."""

    person = models.ForeignKey(
        User, models.CASCADE, related_name="mail_choices", db_index=False, verbose_name=_("person")
    )
    kind = models.CharField(_("kind"), max_length=40)
    is_wanted = models.BooleanField(_("wanted"))

    class Meta:
        verbose_name = _("mail choice")
        verbose_name_plural = _("mail choices")
        constraints = [models.UniqueConstraint(fields=["person", "kind"], name="one_choice_a_kind")]

    def __str__(self) -> str:
        return self.kind


class SeenFact(models.Model):
    """A fact that was looked at for one kind of mail. Sweeps pass it by until it reaches another stage."""

    kind = models.CharField(max_length=40)
    fact_id = models.BigIntegerField()
    stage = models.CharField(max_length=40, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "fact_id"], name="one_look_a_fact")]

    def __str__(self) -> str:
        return f"{self.kind} {self.fact_id}"


class CalendarFeed(RecordedModel):
    """The secret address of a person's calendar of deadlines."""

    person = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="calendar_feed")
    secret_hash = models.CharField(_("secret"), max_length=64, unique=True)
    issued_at = models.DateTimeField(_("made"))

    class Meta:
        verbose_name = _("calendar feed")
        verbose_name_plural = _("calendar feeds")

    def __str__(self) -> str:
        return str(self.person)
