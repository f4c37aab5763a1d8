from typing import Any

from django import template

from portal.http import Request
from portal.queue.heartbeat import is_stale, last_tick
from portal.staff.today.first_steps import first_steps
from portal.staff.today.shortcuts import shortcuts
from portal.staff.today.work import todays_work

register = template.Library()


@register.inclusion_tag("staff/today.html")
def today(request: Request) -> dict[str, Any]:
    work = todays_work(request)
    return {
        "jobs_have_stopped": is_stale(last_tick(), request.arrived_at),
        "may_see_status": request.user.has_perm("portal.view_failedjob"),
        "steps": first_steps(request),
        "shortcuts": shortcuts(request),
        "waiting": [(chore, found) for chore, found in work if found.number],
        "clear": [(chore, found) for chore, found in work if not found.number],
    }
