from django import template
from django.template import RequestContext

from portal.staff.frame.trail import Step, steps_to

register = template.Library()


@register.simple_tag(takes_context=True)
def trail(context: RequestContext) -> list[Step]:
    subject = context.get("original") or context.get("object")
    return steps_to(context.request.path, context.get("title") or "", context.get("opts"), subject)
