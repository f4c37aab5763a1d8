"""What the next close lacks, each thing once, with a link to where it is entered."""

from datetime import date
from itertools import groupby
from typing import Any

from django.core.paginator import Paginator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.closing.unrated import billed_in, drafted_through, unrated_items
from billing.index_wording import index_name
from billing.rules.charges import Lack
from billing.settlement.lacks import Need, Wait, lacks_of, open_months
from curves import wording
from curves.rules.clock import DAY, Period, local_date
from portal.staff.closing.remedies import remedy_for
from portal.staff.frame.pages import UseCasePage

CONTRACTS_A_PAGE = 50


class NextCloseLacks(UseCasePage):
    slug = "lacks"
    title = _("What the next close lacks")
    icon = "checklist"
    permission = "billing.view_document"
    template_name = "staff/closing/lacks.html"
    http_method_names = ["get", "head"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        today = local_date(self.request.arrived_at)
        page = Paginator(list(open_months(today).items()), CONTRACTS_A_PAGE).get_page(self.request.GET.get("page"))
        rows = [_row(need, wait, self.request.get_full_path()) for need, wait in lacks_of(dict(page), today).items()]
        last_month = Period.month_of(today.replace(day=1) - DAY)
        unrated = unrated_items([*billed_in(last_month), *drafted_through(today)])
        return super().get_context_data(page=page, rows=rows, unrated=unrated, **kwargs)


def _row(need: Need, wait: Wait, back_url: str) -> dict[str, Any]:
    contracts, runs = list(wait.contracts.values()), _runs(wait.days)
    named = {"name": need.name}
    titles = {
        Lack.INDEX: index_name(need.name),
        Lack.PEAK_HOURS: gettext("Peak hours of %(name)s") % named,
        Lack.PRICES: "PUN",
        Lack.PROFILE: gettext("Lighting profile %(name)s") % named,
        Lack.RATE: gettext("Rate %(name)s") % named,
        Lack.READINGS: gettext("Readings of %(name)s") % named,
    }
    days = runs[0] if runs else Period.month_of(need.month)
    return {
        "title": titles[need.lack],
        "month": need.month,
        "days": ", ".join(map(wording.days, runs)),
        "contracts": contracts,
        "remedy": remedy_for(need.lack, need.name, days, contracts[0], back_url),
    }


def _runs(days: set[date]) -> list[Period]:
    groups = groupby(enumerate(sorted(days)), lambda each: each[1].toordinal() - each[0])
    runs = [[day for _place, day in run] for _key, run in groups]
    return [Period.through(run[0], run[-1]) for run in runs]
