from django import template
from django.template import RequestContext
from django.utils.html import format_html

from portal.actions.tickets import FIELD, new_ticket, ticket_sent

register = template.Library()


@register.simple_tag(takes_context=True)
def ticket(context: RequestContext) -> str:
    """A form that comes back with errors keeps its ticket, because it still holds what it was filled from."""
    request = context.request
    if "ticket" not in vars(request):
        vars(request)["ticket"] = ticket_sent(request) or new_ticket()
    return format_html('<input type="hidden" name="{}" value="{}">', FIELD, vars(request)["ticket"])
