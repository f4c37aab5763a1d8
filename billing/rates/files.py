"""The rate tables as a file: a row for each rate. What is exported can be imported again."""

import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from billing.models import Rate
from billing.rates.store import save_rate
from curves.files.headers import Header
from curves.files.numbers import Mark
from curves.files.problems import Problems
from curves.files.records import Entry, TableKind, read_table
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.spreadsheets import as_local_text, local_csv

NUMBERS = ("value", "losses_percent", "above", "up_to", "month_above", "month_up_to")
# Each heading, with its field.
COLUMNS = {
    "item": "code",
    "name": "name",
    "unit": "basis",
    "plans": "plans",
    "voltage": "voltage",
    "from": "start_date",
    "to": "last_date",
    **{name: name for name in NUMBERS},
    "estimate": "serves_as_estimate",
    "note": "note",
    "class": "rate_class",
    "hours": "hours",
}
DAYS = ("from", "to")
REQUIRED = ("item", "unit", "plans", "from", "value")
_HEADINGS = {field: heading for heading, field in COLUMNS.items()}
_YES, _NO = ("yes", "sì", "si", "true", "vero", "1"), ("no", "false", "falso", "0", "")
_FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")


def _assumed_mark(sheet: Sheet, _numbers: Collection[str]) -> Mark | None:
    return "." if sheet.is_workbook or sheet.is_comma_separated else None


_HEADER = Header(dict.fromkeys(COLUMNS, ()), [each for each in COLUMNS if each not in REQUIRED], is_closed=True)
_TABLE = TableKind(_HEADER, NUMBERS, DAYS, _assumed_mark, is_in_euros=True)


@transaction.atomic
def import_rates(data: bytes, name: str) -> int:
    """Add or change the file's rates, all or none, and say how many were new or different. None is removed."""
    problems, seen, changed = Problems(), set[int](), 0
    for entry in read_table(data, name, _TABLE):
        if (values := _values(entry, problems)) is None:
            continue
        try:
            changed += _store(values, seen)
        except ValidationError as invalid:
            for field, causes in invalid.message_dict.items():
                problems.add(entry.file, entry.line, " ".join(causes), _HEADINGS.get(field))
    problems.refuse_if_any()
    return changed


def rates_csv(rates: Iterable[Rate]) -> str:
    return local_csv(COLUMNS, ([_cell(getattr(rate, field)) for field in COLUMNS.values()] for rate in rates))


def _store(values: dict[str, Any], seen: set[int]) -> bool:
    rate = Rate(**values)
    rate.clean_fields()
    stored = next((old for old in rate.same_day_rates() if old.voltage == rate.voltage and old.pk not in seen), None)
    rate.pk = stored.pk if stored else None
    rate.full_clean(exclude=["id"])
    if is_news := stored is None or model_to_dict(stored) != model_to_dict(rate):
        save_rate(rate)
    seen.add(rate.pk)
    return is_news


def _values(entry: Entry, problems: Problems) -> dict[str, Any] | None:
    """By field, if every cell can be read."""
    values = {}
    with problems.at(entry.file, entry.line):
        entry.check_width()
        for heading, field in COLUMNS.items():
            with problems.at(entry.file, entry.line):
                values[field] = _value(entry, heading)
    return values if len(values) == len(COLUMNS) else None


def _value(entry: Entry, heading: str) -> Any:
    cell = entry.cells[heading]
    if heading in NUMBERS:
        return entry.number(heading) if cell else None
    if heading in DAYS:
        return entry.day(heading, entry.date_order or "dmy") if cell else None
    if heading == "plans":
        return sorted(set(cell.lower().replace(",", " ").split()))
    if heading in ("item", "unit", "hours"):
        return cell.lower()
    if heading in ("voltage", "class"):
        return cell.upper()
    if heading == "estimate":
        if cell.lower() not in (*_YES, *_NO):
            raise Refusal(_("%(column)s is “%(text)s”. Write yes or no.") % {"column": heading, "text": cell[:40]})
        return cell.lower() in _YES
    return _FORMULA_GUARD.sub("", cell)


def _cell(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else ""
        case Decimal() if value.as_tuple().exponent == -3:
            # Three decimals could be taken for thousands.
            return f"{as_local_text(value)}0"
        case list():
            return " ".join(value)
    return as_local_text(value)
