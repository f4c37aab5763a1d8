"""A table of point,from,to,band,quantity."""

from collections import defaultdict

from django.utils.translation import gettext as _

from curves.files.problems import Problems
from curves.files.records import Entry, read_entries
from curves.models import SupplyPoint
from curves.readings.totals import objection_to
from curves.refusals import Refusal
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.totals import Total

COLUMNS = {
    "point": ("pod", "pdr", "punto"),
    "from": ("dal", "da"),
    "to": ("al", "a"),
    "band": ("fascia",),
    "quantity": ("quantità", "quantita", "consumo"),
}


def read_totals_file(data: bytes, name: str) -> dict[SupplyPoint, list[Total]]:
    entries = read_entries(data, name, COLUMNS, number="quantity", optional=["band"], days=["from", "to"])
    points = SupplyPoint.objects.in_bulk({code for entry in entries for code in _spellings(entry)}, field_name="code")
    found, problems = defaultdict(list), Problems()
    for entry in entries:
        with problems.at(entry.file, entry.line):
            if (point := next((points[code] for code in _spellings(entry) if code in points), None)) is None:
                raise Refusal(_("There is no supply point “%(code)s”. Add it first.") % {"code": entry.cells["point"]})
            days = Period.through(entry.day("from"), entry.day("to"))
            total = Total(days, entry.cells["band"].upper()[:10] or ALL_HOURS, entry.number("quantity"))
            if objection := objection_to(point, total):
                raise Refusal(objection)
            found[point].append(total)
    problems.refuse_if_any()
    return found


def _spellings(entry: Entry) -> list[str]:
    """A spreadsheet drops the leading zero of a gas point's 14 digits."""
    code = entry.cells["point"].upper()
    return [code, code.zfill(14)] if code.isdigit() else [code]
