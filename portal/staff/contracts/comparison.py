"""The last twelve months of a contract's point, priced on another plan."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from billing.models import Contract
from portal.staff.frame.pages import ObjectPage
from portal.ui.comparison import comparison_context


class ComparePlans(ObjectPage[Contract]):
    slug = "compare"
    title = _("Compare plans")
    permission = "billing.view_document"
    icon = "compare_arrows"
    template_name = "comparison/staff.html"
    http_method_names = ["get", "head"]

    @classmethod
    def is_offered_for(cls, subject: Contract) -> bool:
        return subject.plan.commodity == "electricity"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        shown = comparison_context(self.subject.point, self.request.GET, self.request.arrived_at)
        return super().get_context_data(**shown, **kwargs)
