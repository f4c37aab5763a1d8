import json
from typing import Any

from django.contrib import admin
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.http import Request
from portal.models import FailedJob
from portal.queue.failures import retry
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.staff.system.status.page import StatusPage

# By the module that a task or sweep is in.
WORK = {
    "portal.actions.background": _("Working out the effect"),
    "portal.demo.meters": _("Generating the demo's readings"),
    "portal.jobs.billing": _("Settling and issuing"),
    "portal.jobs.deadlines": _("Recording deadline outcomes"),
    "portal.jobs.imports": _("Importing files"),
    "portal.jobs.instructions": _("Following standing instructions"),
    "portal.jobs.notices": _("Preparing members' mail"),
    "portal.jobs.quality": _("Checking data quality"),
    "portal.jobs.readings": _("Compacting readings"),
    "portal.jobs.tick": _("Running the schedule"),
    "portal.mail.outbox": _("Sending mail"),
}


class Retry(ObjectPage[FailedJob]):
    slug = "retry"
    title = _("Run the job again")
    intro = _("Running a job twice does no harm. It leaves the list as soon as it succeeds.")
    icon = "replay"
    permission = "portal.change_failedjob"

    def carry_out(self, form: Any) -> str:
        retry(self.subject)
        return gettext("The job is queued. It leaves this list when it succeeds.")

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")


@admin.register(FailedJob)
class FailedJobAdmin(RecordAdmin):
    purpose = _("Background work whose last run broke off. Open a job to run it again.")
    when_empty = _("No job is failing.")
    undo_delete = _("This cannot be undone.")
    list_display = ["work", "given", "error", "failures", "last_failed_at"]
    search_fields = ["name", "error"]
    readonly_fields = ["work", "error", "failures", "first_failed_at", "last_failed_at", "given", "details"]
    fields = readonly_fields
    pages = [Retry, StatusPage]

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        """For a job that can never succeed, such as one whose subject is gone."""
        return request.user.has_perm("portal.delete_failedjob")

    @admin.display(description=_("job"), ordering="name")
    def work(self, job: FailedJob) -> str:
        return str(WORK.get(job.name.rpartition(".")[0], job))

    @admin.display(description=_("arguments"))
    def given(self, job: FailedJob) -> str:
        args, kwargs = json.loads(job.arguments)
        return ", ".join([*map(str, args), *(f"{name}={value}" for name, value in kwargs.items())])

    @admin.display(description=_("technical details"))
    def details(self, job: FailedJob) -> str:
        return format_html('<pre class="staff-traceback">{}</pre>', job.traceback)
