"""The page that shows an action's effect. It has an address of its own, so that Back and reloading send nothing."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from curves import wording
from portal.actions.effects import Effect
from portal.actions.submissions import already_done
from portal.actions.telling import audience_of
from portal.http import Request
from portal.models import Submission

MOST_CONTRACTS_SHOWN = 40


@never_cache
@login_required
@require_safe
def preview(
    request: Request, key: str, template: str = "actions/member.html", frame: dict[str, Any] | None = None
) -> HttpResponse:
    submission = get_object_or_404(Submission, key=key, person=request.user)
    if submission.done_at:
        return already_done(request, submission)
    person, effect = request.user, Effect.model_validate(submission.effect)
    if not person.is_staff:
        effect.contracts = [each for each in effect.contracts if each.member_id == person.member_id]
        effect.blocked_months = {pk: own for pk, own in effect.blocked_months.items() if pk == person.member_id}
    blocked_months = sorted({month for own in effect.blocked_months.values() for month in own})
    largest = sorted(effect.contracts, key=lambda each: (not each.has_failed, -abs(each.cents)))
    shows_euros = not person.is_staff or person.has_perm("billing.view_document")
    if not shows_euros:
        # Their order would tell who pays most.
        largest.sort(key=lambda each: (not each.has_failed, each.member, each.point))
    context = {
        "title": effect.title,
        "submission": submission,
        "effect": effect,
        "contracts": largest[:MOST_CONTRACTS_SHOWN],
        "more_contracts": len(largest[MOST_CONTRACTS_SHOWN:]),
        "blocked_months": ", ".join(map(wording.month, blocked_months)),
        "member_count": len({each.member_id for each in largest}),
        "total_count": len(effect.done_ids) + len(effect.waiting_ids),
        "audience": audience_of(effect) if person.is_staff and not effect.waiting_ids else None,
        "size_cents": abs(effect.net_cents),
        "shows_euros": shows_euros,
    }
    response = render(request, template, (frame or {}) | context)
    if effect.waiting_ids:
        response["Refresh"] = "2"
    return response
