from django.urls import include, path

from portal import converters  # noqa: F401
from portal.actions.views import preview
from portal.demo.mailbox import mailbox
from portal.hosting.health import health, jobs_health
from portal.ui.attachments import attachment
from portal.ui.visits import leave

urlpatterns = [
    path("health", health, name="health"),
    path("health/jobs", jobs_health, name="jobs_health"),
    path("demo/mail/", mailbox, name="demo_mailbox"),
    path("api/", include("portal.api.urls")),
    path("attachments/<int:pk>/", attachment, name="attachment"),
    path("preview/<slug:key>/", preview, name="action_preview"),
    path("visit/leave/", leave, name="leave_visit"),
    path("admin/", include("portal.staff.urls")),
    path("consortium/", include("portal.officer.urls")),
    path("", include("portal.accounts.urls")),
    path("", include("portal.member.people.urls")),
    path("", include("portal.member.urls")),
]
