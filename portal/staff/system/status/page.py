from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.staff.frame.pages import UseCasePage
from portal.staff.system.status import jobs, stores
from portal.staff.system.status.finding import Level


class StatusPage(UseCasePage):
    slug = "status"
    title = _("System status")
    icon = "monitor_heart"
    permission = "portal.view_failedjob"
    template_name = "staff/status.html"
    http_method_names = ["get", "head"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        now = self.request.arrived_at
        broker, workers = jobs.broker_and_workers()
        findings = {
            gettext("Database"): stores.database(),
            gettext("Job queue"): broker,
            gettext("Workers"): workers,
            gettext("Job schedule"): jobs.schedule(now),
            gettext("Failed jobs"): jobs.failed_jobs(),
            gettext("Outbox"): stores.outbox(now, is_linked=self.request.user.has_perm("portal.view_mail")),
            gettext("File store"): stores.file_store(),
        }
        unwell = sum(finding.level != Level.WELL for finding in findings.values())
        return super().get_context_data(findings=findings, unwell=unwell, **kwargs)
