from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models import Member, SupplyPoint, User

REQUESTS_PER_MINUTE = 120


class Scope(models.TextChoices):
    READ = "read", _("Read consumption, curves, deadlines and bonuses")
    DOCUMENTS = "documents", _("Read invoices and credit notes")
    CURVES = "curves", _("Submit curves, with the personal code")
    TELEMETRY = "telemetry", _("Send meter readings")


class Token(RecordedModel):
    """A key to the API: a person's own, or a meter gateway's, which has no person."""

    name = models.CharField(_("name"), max_length=80)
    scopes = models.JSONField(_("rights"))
    person = models.ForeignKey(User, models.CASCADE, null=True, related_name="tokens", verbose_name=_("person"))
    # The person's member on the day of issue: the token does not follow them to another.
    member = models.ForeignKey(Member, models.CASCADE, null=True, related_name="+", verbose_name=_("member"))
    points = models.ManyToManyField(SupplyPoint, blank=True, related_name="+", verbose_name=_("supply points"))
    all_points = models.BooleanField(_("every supply point, present and future"), default=False)
    # The secret's first characters, by which its holder can tell it from others.
    prefix = models.CharField(_("begins with"), max_length=12)
    secret_hash = models.CharField(_("secret"), max_length=64, unique=True)
    issued_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+", verbose_name=_("made by"))
    issued_at = models.DateTimeField(_("made"))
    revoked_at = models.DateTimeField(_("revoked"), null=True)
    requests_per_minute = models.PositiveIntegerField(
        _("requests a minute"),
        default=REQUESTS_PER_MINUTE,
        validators=[MinValueValidator(1), MaxValueValidator(100_000)],
    )
    last_used_at = models.DateTimeField(_("last used"), null=True)
    # Within the clock minute of `last_used_at`.
    request_count = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(person=None, member=None)
                | models.Q(person__isnull=False, member__isnull=False, all_points=False),
                name="a_personal_token_stays_within_its_member",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_live(self) -> bool:
        holder_stands = self.person is None or (self.person.is_active and self.person.member_id == self.member_id)
        return self.revoked_at is None and holder_stands

    @property
    def scope_labels(self) -> list[str]:
        return [str(Scope(scope).label) for scope in self.scopes]

    def reachable_points(self) -> models.QuerySet[SupplyPoint]:
        if self.member_id:
            return SupplyPoint.objects.filter(member=self.member_id)
        return SupplyPoint.objects.all() if self.all_points else self.points.all()
