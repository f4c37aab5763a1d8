"""What a new installation needs before it has any daily work."""

from collections.abc import Iterator

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from billing.models import Contract, Supplier
from curves.models import Member, MeterTotal
from curves.models.readings import ReadingDay
from portal.http import Request
from portal.staff.frame.sidebar import Entry
from portal.staff.today.shortcuts import TAKE_ON, UPLOAD


def first_steps(request: Request) -> list[Entry]:
    steps = list(_steps_left())
    if steps and not settings.MAIL_URL:
        title = _("Have the mail server set up: until then, invitations reach nobody")
        steps.append(Entry(title, "mail", "portal.failedjob", "status"))
    return [entry for entry in steps if entry.is_open_to(request)]


def _steps_left() -> Iterator[Entry]:
    if not Supplier.objects.exists():
        yield Entry(_("Enter the supplier's details, which every document carries"), "apartment", "billing.supplier")
    if Contract.objects.exists():
        if not (ReadingDay.objects.exists() or MeterTotal.objects.exists()):
            yield UPLOAD._replace(title=_("Import the first readings"))
    elif member := Member.objects.order_by("pk").first():
        title = _("Go on with the checklist of %(member)s") % {"member": member}
        yield Entry(title, "checklist", "curves.member", "checklist", args=(member.pk,))
    else:
        yield TAKE_ON._replace(title=_("Take on the first member, with a point and a contract"))
