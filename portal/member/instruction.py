from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from curves.codes import authorisation_of, objection_to_code
from curves.models import SupplyPoint
from curves.planning.deadlines import next_deadline
from curves.planning.instructions import give_instruction, instruction_of, stop_instruction, submits_at
from curves.planning.plan import week_plan
from curves.refusals import Refusal
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.ui.access import curve_point_view


@curve_point_view
@sensitive_post_parameters("code")
@require_http_methods(["GET", "HEAD", "POST"])
def instruction(request: Request, point: SupplyPoint) -> HttpResponse:
    causes, now = [], request.arrived_at
    if request.method == "POST":
        try:
            messages.success(request, _change(request, point))
            return redirect("instruction", point.code)
        except Refusal as refusal:
            causes = refusal.causes
    deadline = next_deadline(point, now)
    context = {
        "point": point,
        "now": now,
        "causes": causes,
        "instruction": instruction_of(point),
        "authorisation": authorisation_of(request.user),
        "deadline": deadline,
        "plan": deadline and week_plan(point, deadline.week),
        "submits_at": deadline and submits_at(deadline),
    }
    return render(request, "member/instruction.html", context)


def _change(request: Request, point: SupplyPoint) -> str:
    once = action(
        request, _("Standing instruction"), back_url=request.path, subjects=[point], preview=Preview.ON_ITS_PAGE
    )
    if request.POST.get("step") == "stop":
        with once:
            stop_instruction(point, person=request.user, now=request.arrived_at)
        return _("The standing instruction is stopped. Curves already submitted stay as they are.")
    code = request.POST.get("code", "")
    # Before the action, whose refusal would roll back the count of wrong attempts.
    if objection := objection_to_code(request.user, code):
        raise Refusal(objection)
    with once:
        give_instruction(point, person=request.user, code=code, now=request.arrived_at)
    return _("Your standing instruction is confirmed.")
