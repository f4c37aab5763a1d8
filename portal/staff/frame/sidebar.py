"""The admin's menu. Each person sees the entries that they may open."""

from functools import cache
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.http import Request


class Entry(NamedTuple):
    title: StrOrPromise
    icon: str
    model: str
    page: str = "changelist"
    args: tuple[object, ...] = ()
    query: str = ""
    rights: tuple[str, ...] = ("view", "change")
    """Any one of these on the model opens it."""

    def is_open_to(self, request: Request) -> bool:
        app, model = self.model.split(".")
        return any(request.user.has_perm(f"{app}.{right}_{model}") for right in self.rights)

    @property
    def link(self) -> str:
        return reverse(f"admin:{self.model.replace('.', '_')}_{self.page}", args=self.args) + self.query


DAILY = {
    _("Consortium"): [
        Entry(_("Members"), "factory", "curves.member"),
        Entry(_("People"), "group", "curves.user"),
        Entry(_("Supply points"), "electric_meter", "curves.supplypoint"),
        Entry(_("Contracts"), "contract", "billing.contract"),
        Entry(_("Requests"), "inbox", "portal.memberrequest"),
        Entry(_("Access requests"), "verified_user", "portal.accessrequest"),
    ],
    _("Billing"): [
        Entry(_("Close a month"), "task_alt", "billing.document", "close"),
        Entry(_("Documents"), "receipt_long", "billing.document"),
        Entry(_("Statements"), "description", "billing.statement"),
        Entry(_("Balances"), "account_balance", "billing.account"),
        Entry(_("Payments"), "payments", "billing.payment"),
        Entry(_("E-invoices and VAT register"), "folder_zip", "billing.document", "accounts"),
        Entry(_("Declarations of intent"), "public", "billing.declaration"),
        Entry(_("Manual lines"), "post_add", "billing.manualline"),
        Entry(_("Maintenance"), "build", "billing.maintenance"),
        Entry(_("Meter checks"), "fact_check", "billing.metercheck"),
        Entry(_("Indices"), "trending_up", "billing.indexvalue"),
        Entry(_("Rates in force"), "event", "billing.rate", "in_force", rights=("view",)),
        Entry(_("Rates and taxes"), "percent", "billing.rate"),
    ],
    _("Planning"): [
        Entry(_("Summed programme"), "stacked_line_chart", "curves.curve", "programme"),
        Entry(_("Curves"), "show_chart", "curves.curve"),
        Entry(_("Deadline outcomes"), "event_available", "curves.deadlineoutcome"),
        Entry(_("Waivers"), "event_repeat", "curves.waiver"),
        Entry(_("Extensions"), "more_time", "curves.deadlineextension"),
        Entry(_("Curve adjustments"), "trending_down", "curves.curveadjustment"),
        Entry(_("Standing instructions"), "autorenew", "curves.standinginstruction"),
        Entry(_("Scores"), "target", "billing.score"),
    ],
    _("Readings"): [
        Entry(_("Imports"), "upload_file", "curves.import"),
        Entry(_("Waiting data"), "hourglass_top", "curves.waitingdata"),
        Entry(_("Data quality"), "grid_on", "curves.qualitycheck"),
        Entry(_("Estimates"), "auto_fix_high", "curves.estimate"),
        Entry(_("Alerts"), "notifications", "curves.alert"),
        Entry(_("Meter totals"), "speed", "curves.metertotal"),
        Entry(_("Black-outs"), "power_off", "billing.outage"),
        Entry(_("Risk bulletins"), "campaign", "portal.bulletin"),
    ],
}
# Folded away unless the page is among them.
OCCASIONAL = {
    _("Settings"): [
        Entry(_("Supplier"), "apartment", "billing.supplier"),
        Entry(_("Numbering"), "pin", "billing.numberseries"),
        Entry(_("Journal accounts"), "account_tree", "billing.journalaccount"),
        Entry(_("Items that do not apply"), "block", "billing.inapplicableitem"),
        Entry(_("Legal citations"), "balance", "billing.citation"),
        Entry(_("Band calendars"), "calendar_month", "billing.calendar"),
        Entry(_("Peak hours"), "schedule", "billing.peakhours"),
        Entry(_("Lighting profiles"), "lightbulb", "billing.lightingprofile"),
        Entry(_("Site terms"), "gavel", "portal.siteterms"),
        Entry(_("API tokens"), "key", "portal.token"),
        Entry(_("Staff roles"), "badge", "auth.group"),
    ],
    _("System"): [
        Entry(_("System status"), "monitor_heart", "portal.failedjob", "status"),
        Entry(_("Failed jobs"), "error", "portal.failedjob"),
        Entry(_("Outbox"), "outbox", "portal.mail"),
        Entry(_("Audit trail"), "history", "portal.auditentry"),
        Entry(_("Views as a member"), "visibility", "portal.visit"),
    ],
}
GROUPS = DAILY | OCCASIONAL


def sidebar(request: Request) -> list[dict[str, Any]]:
    current = max((link for link in _titles() if request.path.startswith(link)), key=len, default=None)
    groups = []
    for title, entries in GROUPS.items():
        items = [
            {"title": entry.title, "icon": entry.icon, "link": entry.link, "active": entry.link == current}
            for entry in entries
            if entry.is_open_to(request)
        ]
        if items:
            is_open = entries in DAILY.values() or any(item["active"] for item in items)
            groups.append({"title": title, "items": items, "is_open": is_open})
    return groups


def title_at(path: str) -> StrOrPromise | None:
    return _titles().get(path)


@cache
def _titles() -> dict[str, StrOrPromise]:
    return {entry.link: entry.title for entries in GROUPS.values() for entry in entries}
