from django.db import models
from django.utils.translation import gettext_lazy as _


class FailedJob(models.Model):
    """A task or sweep whose last run with these arguments raised."""

    name = models.CharField(_("job"), max_length=200)
    # JSON as text, which both databases can keep unique.
    arguments = models.TextField(_("arguments"))
    is_sweep = models.BooleanField(default=False)
    error = models.TextField(_("last error"))
    traceback = models.TextField(_("technical details"))
    failures = models.PositiveIntegerField(_("times failed"), default=1)
    first_failed_at = models.DateTimeField(_("first failure"))
    last_failed_at = models.DateTimeField(_("last failure"))

    class Meta:
        ordering = ["-last_failed_at"]
        verbose_name = _("failed job")
        verbose_name_plural = _("failed jobs")
        constraints = [models.UniqueConstraint(fields=["name", "arguments"], name="one_row_a_failing_job")]

    def __str__(self) -> str:
        return self.name.removeprefix("portal.").removeprefix("jobs.")
