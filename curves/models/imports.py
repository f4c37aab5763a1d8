from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from curves.db.recorded import RecordedModel
from curves.models.people import User
from curves.models.points import SupplyPoint
from curves.rules.readings import Source

FILE_SOURCES = [
    (Source.DISTRIBUTOR.value, _("Distributor")),
    (Source.TELEMETRY.value, _("Telemetry or the plant's logger")),
]


class Import(RecordedModel):
    """A file that someone brought, kept as it came, and what became of it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for a person")
        QUEUED = "queued", _("Importing")
        DONE = "done", _("Imported")
        REFUSED = "refused", _("Refused")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Channel(models.TextChoices):
        UPLOAD = "upload", _("Upload")
        COMMAND = "command", _("Command line")
        INBOX = "inbox", _("Inbox")

    class Rereading(models.TextChoices):
        """A release that mends a reader sets the imports made before it to "unchecked"."""

        SAME = "same", _("Reads the same")
        UNCHECKED = "unchecked", _("Being checked")
        DIFFERS = "differs", _("Would read differently")
        UNREADABLE = "unreadable", _("Would be refused")
        ASKED = "asked", _("Being read again")
        DONE = "done", _("Has been read again")

    name = models.CharField(_("file"), max_length=255)
    original = models.FileField(_("stored file"), upload_to="imports/%Y")
    digest = models.CharField(max_length=64, db_index=True)
    channel = models.CharField(_("came by"), max_length=10, choices=Channel)
    received_at = models.DateTimeField(_("received"))
    received_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("brought by"))

    point = models.ForeignKey(
        SupplyPoint,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("supply point"),
        help_text=_("Needed only if the file does not name it."),
    )
    source = models.PositiveSmallIntegerField(
        _("source"),
        choices=FILE_SOURCES,
        null=True,
        blank=True,
        help_text=_("If left empty, a distributor's layout is the distributor's, and a plain table is telemetry."),
    )
    as_history = models.BooleanField(
        _("history"),
        default=False,
        help_text=_("For a point that is moving in: first values count as available as soon as they were measured."),
    )
    answers = models.JSONField(_("answers"), default=dict)
    # A plain table's header. With the point, it tells which earlier import's answers apply.
    heading = models.TextField(blank=True)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING, db_index=True)
    progress_percent = models.PositiveSmallIntegerField(default=0)
    progress_at = models.DateTimeField(null=True)
    layout = models.CharField(_("layout"), max_length=100, blank=True)
    # Why it waits or was refused, or what was flagged when it was imported.
    notes = models.JSONField(default=list)
    changed_count = models.PositiveIntegerField(_("new or changed values"), default=0)
    imported_at = models.DateTimeField(_("imported"), null=True)
    withdrawn_at = models.DateTimeField(_("withdrawn"), null=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("withdrawn by"))
    withdrawal_reason = models.TextField(_("reason for withdrawal"), blank=True)

    passed_over = models.JSONField(default=list)
    # The delivery in which this point's data waited.
    part_of = models.ForeignKey("self", models.PROTECT, null=True, related_name="parts", verbose_name=_("part of"))

    rereading = models.CharField(
        _("with today's reader"), max_length=10, choices=Rereading, default=Rereading.SAME, db_index=True
    )
    # The energy of the points that would read differently, as it was stored and as it reads now.
    stored_wh = models.BigIntegerField(default=0)
    reread_wh = models.BigIntegerField(default=0)
    read_again_at = models.DateTimeField(_("read again"), null=True)
    read_again_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("read again by")
    )

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.name

    def offshoot(self, **own: Any) -> "Import":
        """Another import of the same original, read the same way. It is not saved yet."""
        came = ("name", "digest", "channel", "received_at", "received_by")
        read = ("source", "as_history", "answers", "layout")
        return Import(original=self.original.name, **{name: getattr(self, name) for name in came + read}, **own)


# For rows with a `batch`: an import's values count from when all are stored until it is withdrawn.
IN_EFFECT = models.Q(batch=None) | models.Q(batch__state=Import.State.DONE)
ON_RECORD = models.Q(batch=None) | models.Q(batch__state__in=[Import.State.DONE, Import.State.WITHDRAWN])
