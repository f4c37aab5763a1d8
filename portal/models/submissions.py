from django.conf import settings
from django.db import models


class Submission(models.Model):
    """A form that was sent. It waits here while its preview is shown, and then stays so that it is not repeated."""

    key = models.CharField(max_length=64, unique=True)
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    path = models.TextField()
    sent_at = models.DateTimeField(db_index=True)
    # The form's fields, URL-encoded. Only a preview needs them, so they go once the action is done.
    data = models.TextField(blank=True)
    # A `portal.actions.effects.Effect`.
    effect = models.JSONField(default=dict)
    # Set for as long as a job is working the preview out.
    progress_at = models.DateTimeField(null=True)
    done_at = models.DateTimeField(null=True)
    next_url = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.path


class SubmittedFile(models.Model):
    """A browser cannot send a file again by itself, so it waits with its form."""

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="files")
    field = models.TextField()
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
