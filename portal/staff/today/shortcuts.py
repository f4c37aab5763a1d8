"""The jobs that staff start themselves, and that no count leads to."""

from django.utils.translation import gettext_lazy as _

from curves.rules.clock import WEEK, local_date
from portal.http import Request
from portal.staff.frame.sidebar import Entry

UPLOAD = Entry(_("Upload a file"), "upload", "curves.import", "upload", rights=("add",))
TAKE_ON = Entry(_("Take on a member"), "add_business", "curves.member", "take_on", rights=("add",))
PROGRAMME = Entry(_("Next week's programme"), "stacked_line_chart", "curves.curve", "programme")


def shortcuts(request: Request) -> list[Entry]:
    next_week = PROGRAMME._replace(query=f"?week={local_date(request.arrived_at) + WEEK}")
    return [entry for entry in (next_week, UPLOAD, TAKE_ON) if entry.is_open_to(request)]
