from django import template

from portal.http import previous_page
from portal.logs.lines import work

register = template.Library()
register.simple_tag(previous_page, name="previous_page_of")


@register.simple_tag
def request_id() -> str:
    """As in the log. The page for a server error is not given the request."""
    return (work.get() or {}).get("request_id", "")
