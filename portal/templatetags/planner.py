from datetime import datetime

from django import template

from curves.models import SupplyPoint
from curves.planning.plan import WeekPlan
from portal.member.editor.planner import Planner

register = template.Library()


@register.simple_tag
def planner_for(point: SupplyPoint, plan: WeekPlan, now: datetime) -> Planner:
    return Planner.of(point, plan, now)
