"""Terna's yearly lists of peak hours: a file with a row for each hour."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import UTC, datetime, time

from django.db import transaction
from django.utils.translation import gettext as _

from billing.models import PeakHours
from curves.files.dates import YEARS, parse_date
from curves.files.headers import Header
from curves.files.problems import Problems
from curves.files.records import Entry, TableKind, read_table
from curves.refusals import Refusal
from curves.rules.clock import local_date, midnight, quarter_of, quarter_start

_TABLE = TableKind(Header({"start": ("inizio",)}, [], is_closed=True), numbers=())
_DAY_AND_TIME = re.compile(r"(.+?),? +(\d\d?)[:.](\d\d)(?:[:.]00)?")


def read_peak_hours() -> dict[int, list[int]]:
    """By year, the first quarter of each peak hour."""
    return dict(PeakHours.objects.values_list("year", "hours"))


@transaction.atomic
def import_peak_hours(data: bytes, name: str) -> list[PeakHours]:
    """The file replaces the whole list of each year that it has an hour of. Returns the lists that changed."""
    problems, by_year = Problems(), defaultdict[int, set[int]](set)
    for entry in read_table(data, name, _TABLE):
        with problems.at(entry.file, entry.line):
            quarter = quarter_of(_start(entry))
            by_year[local_date(quarter_start(quarter)).year].add(quarter)
    problems.refuse_if_any()
    if not by_year:
        raise Refusal(_("%(file)s lists no hours.") % {"file": name})
    stored = read_peak_hours()
    return [
        PeakHours.objects.update_or_create(year=year, defaults={"hours": sorted(hours)})[0]
        for year, hours in sorted(by_year.items())
        if sorted(hours) != stored.get(year)
    ]


def _start(entry: Entry) -> datetime:
    entry.check_width()
    text = entry.cells["start"]
    moment = _moment(text, is_in_workbook=entry.is_in_workbook)
    if moment is None or moment.year not in YEARS or moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() % 3600:
        cause = _("“%(text)s” is not the start of an hour. Write it as 2026-11-16T17:00+01:00.")
        raise Refusal(cause % {"text": text[:40]})
    if moment.tzinfo:
        return moment
    local = moment.replace(tzinfo=midnight(moment.date()).tzinfo)
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise Refusal(_("The clocks change at “%(text)s”. Add its offset, as in +01:00.") % {"text": text[:40]})
    return local


def _moment(text: str, *, is_in_workbook: bool) -> datetime | None:
    """A day alone names no hour, but a workbook shows midnight so."""
    with suppress(ValueError):
        if ":" in text or is_in_workbook:
            return datetime.fromisoformat(text)
    with suppress(ValueError):
        if found := _DAY_AND_TIME.fullmatch(text[:60]):
            return datetime.combine(parse_date(found[1]), time(int(found[2]), int(found[3])))
    return None
