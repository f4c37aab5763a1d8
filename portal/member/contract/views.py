"""A point's contracts in plain words, and how the bonuses work on its terms."""

from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from billing.models import Contract
from billing.plans.orobie import OrobieTerms
from billing.rules.bonuses import Span
from billing.rules.terms import BonusTerms
from billing.wording import charge_name
from curves.models import SupplyPoint
from curves.rules.clock import local_date
from curves.wording import weekday
from portal.http import Request
from portal.member.contract.example import worked_example
from portal.requests.fixed_price import can_be_fixed
from portal.ui.access import point_view
from portal.ui.contracts import contracts_of
from portal.ui.terms.table import terms_table


@point_view
@require_safe
def contract(request: Request, point: SupplyPoint, pk: int | None = None) -> HttpResponse:
    today, contracts = local_date(request.arrived_at), contracts_of(point)
    shown = _current(contracts, today) if pk is None else next((each for each in contracts if each.pk == pk), None)
    if pk is not None and shown is None:
        raise Http404
    context: dict[str, Any] = {"point": point, "today": today, "contracts": contracts, "contract": shown}
    context["other_points"] = SupplyPoint.objects.filter(member=point.member_id).exclude(pk=point.pk)
    if shown and shown.terms.all():
        dated = shown.plan_terms
        terms, sections, dates = dated.on(today), terms_table(dated), [since for since, _terms in dated.changes]
        context |= {
            "terms": terms,
            "is_agreement": isinstance(terms, OrobieTerms),
            "plan_template": f"member/contract/plans/{shown.plan_code}.html",
            "sections": sections,
            "dates": dates,
            "changes": _changes(dates, sections),
            "can_be_fixed": can_be_fixed(shown, today),
        }
        if isinstance(terms, BonusTerms):
            context |= {"weekday": weekday(terms.deadline_weekday), "late_day": weekday(terms.late_deadline_weekday)}
    return render(request, "member/contract/page.html", context)


@point_view
@require_safe
def bonus_help(request: Request, point: SupplyPoint) -> HttpResponse:
    today, contracts = local_date(request.arrived_at), contracts_of(point)
    if contracts and not any(each.has_curves for each in contracts):
        return redirect("contract", point.code)
    context: dict[str, Any] = {"point": point}
    if shown := _current([each for each in contracts if each.has_curves and each.terms.all()], today):
        terms = shown.plan_terms.on(today)
        tiers = {
            bonus: [(charge_name(f"{bonus}_{span}"), getattr(terms, f"{bonus}_{span}")) for span in Span]
            for bonus in ("programming", "regularity")
        }
        context |= {"terms": terms, "tiers": tiers, "example": worked_example(terms)}
    return render(request, "member/contract/help.html", context)


def _current(contracts: list[Contract], today: date) -> Contract | None:
    """The running one, else the next to start, else the last that ended."""
    return next((each for each in contracts if each.last_date >= today), contracts[-1] if contracts else None)


def _changes(dates: list[date], sections: list[tuple[str, list[dict[str, Any]]]]) -> list[tuple[date, str, str, str]]:
    """Each change of a term: its day, the term, and its text before and after."""
    return [
        (since, row["label"], row["cells"][column - 1][0], row["cells"][column][0])
        for column, since in enumerate(dates)
        for _heading, rows in sections
        for row in rows
        if row["cells"][column][1]
    ]
