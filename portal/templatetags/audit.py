from typing import Any

from django import template
from django.core.paginator import Paginator
from django.db.models import Model

from portal.audit.reading import entries_open_to
from portal.audit.scope import history_of
from portal.audit.wording import changes_in_words, kind_name
from portal.http import Request

PAGE_SIZE = 50

register = template.Library()


@register.inclusion_tag("staff/audit_history.html")
def audit_history(request: Request, subject: Model) -> dict[str, Any]:
    entries = entries_open_to(request.user).filter(history=history_of(subject))
    page = Paginator(entries, PAGE_SIZE).get_page(request.GET.get("page"))
    return {"page": page, "rows": [(entry, kind_name(entry.model), changes_in_words(entry)) for entry in page]}
