"""What a new installation needs before it has any daily work."""

from django.utils.translation import gettext_lazy as _

from billing.models import Contract, Supplier
from portal.http import Request
from portal.staff.sidebar import Entry

STEPS = [
    (Supplier, Entry(_("Enter the supplier's details, which every document carries"), "apartment", "billing.supplier")),
    (Contract, Entry(_("Take on the first member, with a point and a contract"), "factory", "curves.member")),
]


def first_steps(request: Request) -> list[Entry]:
    return [entry for model, entry in STEPS if entry.is_open_to(request) and not model._default_manager.exists()]
