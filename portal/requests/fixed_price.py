"""Asking for a fixed price in place of the indexed one, on any plan that has the term."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextInputWidget

from billing.contracts.changes import change_terms
from billing.contracts.editing import stored_terms
from billing.market.calendars import calendar_of
from billing.models import Contract, Supplier
from billing.plans import PLANS
from billing.rules import quotes
from billing.rules.quotes import Limit
from curves import wording
from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from curves.rules.clock import Period, local_date, midnight
from portal.models import MemberRequest
from portal.requests.base import Details, QuotedKind, RequestForm, Reversal
from portal.ui.fields import NumberField

TERM = "fixed_price"
PLAN_CODES = [code for code, plan in PLANS.items() if TERM in plan.terms.model_fields]
LIMITS = {
    Limit.ASKED_TWICE: _("You have already asked twice this month for this point. Ask again next month."),
    Limit.TOO_LATE: _("The last day to ask this month was %(last_day)s. Ask again next month."),
    Limit.WINTER_BREAK: _("No quotes are given from 24 December to 6 January. Ask again after that."),
    Limit.AUGUST_BREAK: _("No quotes are given in August's two middle weeks (%(august)s). Ask again after that."),
    Limit.SUSPENDED: _("The supplier has suspended quotes for now. Try again in a few days."),
}


def can_be_fixed(contract: Contract, today: date) -> bool:
    return (
        contract.plan_code in PLAN_CODES
        and today in contract.period
        and not _objection(contract, quotes.fixed_from(today))
    )


def _with_option(day: date) -> QuerySet[Contract]:
    return Contract.objects.filter(plan_code__in=PLAN_CODES, start_date__lte=day, last_date__gte=day)


def _objection(contract: Contract, first_day: date) -> str | None:
    if not (rest := Period(first_day, contract.period.end)):
        return gettext("The contract ends before a fixed price could start.")
    if any(getattr(terms, TERM) is not None for _days, terms in contract.plan_terms.over(rest)):
        return gettext("This contract already has a fixed price.")
    return None


def _contract_to_fix(point: SupplyPoint, asked_day: date, first_day: date) -> Contract:
    if (contract := _with_option(asked_day).filter(point=point).first()) is None:
        raise Refusal(gettext("This point's contract has no fixed-price option."))
    if objection := _objection(contract, first_day):
        raise Refusal(objection)
    return contract


def _is_late(asked: MemberRequest, quoted_at: datetime) -> bool:
    asked_day = local_date(asked.asked_at)
    contract = _with_option(asked_day).filter(point=asked.point_id).first()
    return contract is not None and local_date(quoted_at) > quotes.answer_due(asked_day, calendar_of(contract))


def _first_day(asked: MemberRequest, accepted_at: datetime) -> date:
    """Of the quote that was given or, with none yet, of one given and accepted at once."""
    is_late = _is_late(asked, asked.closed_at or accepted_at)
    return quotes.first_fixed_day(local_date(asked.asked_at), local_date(accepted_at), is_late=is_late)


def _agreed_day(asked: MemberRequest) -> date:
    """The first release kept no day, and always started with the month after the request."""
    stored = asked.outcome.get("start_date")
    return date.fromisoformat(stored) if stored else quotes.fixed_from(local_date(asked.asked_at))


def outdated_outcomes(contract: Contract, now: datetime) -> Iterator[tuple[MemberRequest, Details]]:
    """Accepted requests whose price has left the contract's terms or come back to them, each with its new outcome."""
    if contract.plan_code not in PLAN_CODES:
        return
    accepted = MemberRequest.objects.filter(kind=FixedPrice.name, status=MemberRequest.Status.ACCEPTED)
    for asked in accepted.filter(point=contract.point_id):
        if (first_day := _agreed_day(asked)) not in contract.period:
            continue
        price, outcome = getattr(stored_terms(contract).on(first_day), TERM), dict(asked.outcome)
        was_withdrawn = outcome.pop("withdrawn_at", None)
        if price is None and not was_withdrawn:
            yield asked, outcome | {"withdrawn_at": now.isoformat()}
        elif was_withdrawn and price == Decimal(outcome["price_eur_mwh"]):
            yield asked, outcome


class FixedPriceForm(RequestForm):
    def __init__(self, *args: Any, point: SupplyPoint, query: Mapping[str, Any], now: datetime) -> None:
        super().__init__(*args, point=point, query=query, now=now)
        self.fields["message"].required, self.fields["message"].label = False, _("Your message (optional)")
        self.first_day = wording.day(quotes.fixed_from(local_date(now)))


class QuoteForm(forms.Form):
    price_eur_mwh = NumberField(
        label=_("Fixed price before VAT (€/MWh)"), min_value=Decimal("0.01"), max_digits=6, decimal_places=2
    )
    open_until = forms.DateTimeField(
        label=_("Can be accepted until"), widget=UnfoldAdminTextInputWidget({"type": "datetime-local"})
    )


class FixedPrice(QuotedKind):
    name = "fixed_price"
    title = _("Fixed price")
    intro = _(
        "Ask for a fixed price from next month to the end of the contract. The supplier quotes within 5 working days, "
        "and nothing changes unless you accept."
    )
    permission = "billing.change_contract"
    form = FixedPriceForm
    template = "member/requests/fixed_price.html"
    acceptance_form = QuoteForm

    def offered_to(self, points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
        contracts = _with_option(today).filter(point__in=points).prefetch_related("terms")
        return points.filter(pk__in=[contract.point_id for contract in contracts if can_be_fixed(contract, today)])

    def obstacles(self, point: SupplyPoint, today: date) -> list[str]:
        try:
            calendar = calendar_of(_contract_to_fix(point, today, quotes.fixed_from(today)))
        except Refusal as refusal:
            return refusal.causes
        since = midnight(today.replace(day=1))
        asked_count = MemberRequest.objects.filter(point=point, kind=self.name, asked_at__gte=since).count()
        is_suspended = Supplier.objects.filter(suspends_quotes=True).exists()
        limits = quotes.limits_on(today, calendar, asked_this_month=asked_count, is_suspended=is_suspended)
        dates = {
            "last_day": wording.day(quotes.last_day_to_ask(today, calendar)),
            "august": wording.days(quotes.august_break(today.year)),
        }
        return [LIMITS[limit] % dates for limit in limits]

    def summary(self, asked: MemberRequest) -> str:
        first_day = _agreed_day(asked)
        figures = {"day": wording.day(first_day)}
        if not asked.outcome:
            return gettext("Quote a fixed price from %(day)s to the end of the contract.") % figures
        figures["price"] = wording.price(Decimal(asked.outcome["price_eur_mwh"]))
        text = gettext("%(price)s €/MWh before VAT, from %(day)s to the end of the contract.")
        if asked.is_quoted and asked.closed_at and _is_late(asked, asked.closed_at):
            text = gettext("%(price)s €/MWh before VAT, from the month after acceptance to the end of the contract.")
        elif asked.is_quoted and _first_day(asked, self.open_until(asked)) > first_day:
            text += " " + gettext("Months that have ended by the time it is accepted keep their price.")
        return self.with_expiry(text % figures, asked)

    def reversal(self, asked: MemberRequest) -> Reversal | None:
        withdrawn_at = asked.outcome.get("withdrawn_at")
        return Reversal(datetime.fromisoformat(withdrawn_at)) if withdrawn_at else None

    def preview(self, asked: MemberRequest, now: datetime) -> dict[str, Any]:
        asked_day = local_date(asked.asked_at)
        contract = _contract_to_fix(asked.point, asked_day, _first_day(asked, now))
        return {
            "template": "staff/requests/quote_due.html",
            "due": wording.day(quotes.answer_due(asked_day, calendar_of(contract))),
            "is_late": _is_late(asked, now),
            "last_day": wording.day(contract.last_date),
        }

    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        contract = _contract_to_fix(asked.point, local_date(asked.asked_at), _first_day(asked, now))
        if not now < terms["open_until"] <= midnight(contract.period.end):
            raise Refusal(gettext("Choose a moment in the future, before the contract ends."))
        return {"price_eur_mwh": str(terms["price_eur_mwh"]), "open_until": terms["open_until"].isoformat()}

    def agreed(self, asked: MemberRequest, now: datetime) -> Details:
        return {**asked.outcome, "start_date": _first_day(asked, now).isoformat()}

    def take_up(self, asked: MemberRequest) -> None:
        first_day = _agreed_day(asked)
        contract = _contract_to_fix(asked.point, local_date(asked.asked_at), first_day)
        # A later change that holds all the terms would otherwise bring the indexed price back.
        for days, _terms in contract.plan_terms.over(Period(first_day, contract.period.end)):
            change_terms(contract, days.start, {TERM: asked.outcome["price_eur_mwh"]})
