"""Whether mail went. Its text is for its reader alone."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.http import Request
from portal.models import Mail
from portal.staff.frame.base import RecordAdmin


class StateFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "state"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        return [("unsent", gettext("Not sent yet")), ("sent", gettext("Sent"))]

    def queryset(self, request: Any, queryset: QuerySet[Mail]) -> QuerySet[Mail]:
        return queryset.filter(sent_at__isnull=self.value() == "unsent") if self.value() else queryset


@admin.register(Mail)
class MailAdmin(RecordAdmin):
    purpose = _("The mail that the portal has sent or has yet to send. Only its reader sees the text.")
    when_empty = _("No mail has been written yet. Invitations, receipts and reminders appear here.")
    list_display = ["subject", "person", "posted_at", "state", "error"]
    list_filter = [StateFilter]
    list_select_related = ["person"]
    search_fields = ["subject", "person__name", "person__email"]
    fields = readonly_fields = ["subject", "person", "posted_at", "state", "sent_at", "failures", "last_error"]

    def lookup_allowed(self, lookup: str, value: str, request: Request) -> bool:
        """Filtering by the text would give it away a letter at a time."""
        return not lookup.startswith("body") and super().lookup_allowed(lookup, value, request)

    @admin.display(description=_("status"))
    def state(self, mail: Mail) -> str:
        if mail.sent_at:
            return gettext("Sent")
        return gettext("Failed, will be tried again") if mail.failures else gettext("Not sent yet")

    @admin.display(description=_("last error"))
    def error(self, mail: Mail) -> str:
        return "" if mail.sent_at else mail.last_error
