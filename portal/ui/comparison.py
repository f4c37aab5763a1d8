"""The comparison of plans, as members and staff both see it."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.http import Http404, QueryDict
from django.utils.translation import gettext as _
from pydantic import BaseModel

from billing.plans.base import Plan
from billing.previews.comparison import Comparison, compare, other_plans
from billing.rules.terms import Terms
from billing.settlement.settle import last_ended_day
from billing.term_wording.plans import terms_of
from billing.wording import PLAN_NAMES, charge_name
from curves import wording
from curves.models import SupplyPoint
from curves.rules.clock import local_date
from portal.ui.contracts import contracts_of


class FiguresForm(forms.Form):
    """The terms that a plan has no default for, and its monthly fee, which every such offer names."""

    def __init__(self, plan: Plan[Any], query: QueryDict) -> None:
        asked = {
            name: info for name, info in plan.terms.model_fields.items() if info.is_required() or name == "monthly_fee"
        }
        super().__init__(query if not asked or asked.keys() & query.keys() else None, label_suffix="")
        for name, info in asked.items():
            self.fields[name] = forms.DecimalField(
                label=terms_of(plan.terms)[name].heading,
                min_value=Decimal("0.001") if info.is_required() else 0,
                max_value=1_000_000,
                decimal_places=3,
            )


def comparison_context(point: SupplyPoint, query: QueryDict, now: datetime) -> dict[str, Any]:
    """Raises `Http404` for a plan that is not offered to the point."""
    contracts = contracts_of(point)
    plans = {plan.code: plan for plan in other_plans(point, contracts, local_date(now))}
    ready_first = sorted(plans, key=lambda code: bool(FiguresForm(plans[code], QueryDict()).fields))
    if (plan := plans.get(query.get("plan") or next(iter(ready_first), ""))) is None:
        raise Http404
    form = FiguresForm(plan, query)
    context = {
        "point": point,
        "plan": plan,
        "plan_name": PLAN_NAMES[plan.code],
        "offered": {code: PLAN_NAMES[code] for code in plans},
        "figures": form,
    }
    if not form.is_valid():
        return context
    terms = plan.terms(**form.cleaned_data)
    found = compare(contracts, plan, terms, last_ended_day(now))
    return context | {
        "comparison": found,
        "gap_cents": abs(found.difference_cents),
        "standard_terms": [] if form.fields else _prices(terms),
        "inclusions": _inclusions([*found.real_plans, plan]),
        "chart": _chart(found, plan),
    }


def _prices(terms: Terms) -> list[tuple[str, str]]:
    """The figures that the plan adds to the terms that all share."""
    shown = []
    for name, value in terms:
        if name in Terms.model_fields:
            continue
        term = terms_of(type(terms))[name]
        if isinstance(value, BaseModel):
            by_band = (f"{band} {wording.price(each)} {term.parts[band].unit}" for band, each in value)
            shown.append((str(term.label), " · ".join(by_band)))
        elif isinstance(value, Decimal):
            text = wording.percent(value) if term.unit == "%" else f"{wording.number(value)} {term.unit}"
            shown.append((str(term.label), text))
    return shown


def _inclusions(plans: list[Plan[Any]]) -> dict[str, str]:
    """What some of the prices pay for and the others pass through. Losses are left aside: both totals have them."""
    shared = frozenset.intersection(*(plan.includes for plan in plans))
    return {
        str(PLAN_NAMES[plan.code]): ", ".join(charge_name(code).lower() for code in sorted(codes))
        for plan in plans
        if (codes := plan.includes - shared - {"losses"})
    }


def _chart(found: Comparison, plan: Plan[Any]) -> dict[str, Any]:
    return {
        "months": [each.month.isoformat() for each in found.months],
        "real": {"name": _("Real contracts"), "y": [each.real_cents / 100 for each in found.months]},
        "simulated": {"name": str(PLAN_NAMES[plan.code]), "y": [each.simulated_cents / 100 for each in found.months]},
    }
