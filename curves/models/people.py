from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models.members import Member


class UserManager(BaseUserManager["User"]):
    def get_queryset(self) -> "RecordedQuerySet[User]":
        return RecordedQuerySet(self.model, using=self._db)

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.lower(), **fields)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, is_staff=True, is_superuser=True, **fields)


class User(RecordedModel, AbstractBaseUser, PermissionsMixin):
    """Someone of a member, or of the supplier's staff."""

    email = models.EmailField(_("e-mail"), unique=True)
    name = models.CharField(_("name"), max_length=120)
    member = models.ForeignKey(
        Member, models.PROTECT, null=True, blank=True, related_name="people", verbose_name=_("member")
    )
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, blank=True)
    is_active = models.BooleanField(_("can sign in"), default=True)
    is_staff = models.BooleanField(_("supplier's staff"), default=False)
    is_manager = models.BooleanField(
        _("member's manager"),
        default=False,
        help_text=_("Invites colleagues, and asks for and revokes authorisations."),
    )
    is_officer = models.BooleanField(
        _("consortium officer"),
        default=False,
        help_text=_("Sees the members and their summed consumption, but no price."),
    )
    joined_at = models.DateTimeField(_("joined"), default=timezone.now, editable=False)

    objects: ClassVar[UserManager] = UserManager()  # type: ignore[assignment]

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name"]
        verbose_name = _("person")
        verbose_name_plural = _("people")
        constraints = [models.UniqueConstraint(Lower("email"), name="one_account_per_email")]

    def __str__(self) -> str:
        return self.name or self.email

    def clean(self) -> None:
        self.email = self.email.lower()


class Authorisation(RecordedModel):
    """A member's written word that a person may change its curves, and that person's code."""

    class CodeState(models.TextChoices):
        NONE = "none", _("Not issued")
        WAITING = "waiting", _("Waiting to be collected")
        ACTIVE = "active", _("In use")
        LOCKED = "locked", _("Locked")

    person = models.ForeignKey(User, models.PROTECT, related_name="authorisations", verbose_name=_("person"))
    member = models.ForeignKey(Member, models.PROTECT, related_name="authorisations", verbose_name=_("member"))
    granted_at = models.DateTimeField(_("granted"), default=timezone.now, editable=False)
    revoked_at = models.DateTimeField(_("revoked"), null=True, editable=False)
    code_state = models.CharField(
        _("personal code"), max_length=10, choices=CodeState, default=CodeState.NONE, editable=False
    )
    code_hash = models.CharField(_("secret"), max_length=100, blank=True, editable=False)
    wrong_attempts = models.PositiveSmallIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = _("authorisation")
        verbose_name_plural = _("authorisations")
        constraints = [
            models.UniqueConstraint(
                fields=["person", "member"], condition=models.Q(revoked_at=None), name="one_standing_authorisation"
            )
        ]

    def __str__(self) -> str:
        return str(self.person)
