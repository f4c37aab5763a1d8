"""The rate tables as a file: a row for each rate. What is exported can be imported again."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from billing.models import Rate
from billing.rates.store import save_rate
from curves.files.dates import parse_date
from curves.files.numbers import decimal_mark_of, parse_number
from curves.files.problems import Problems, place
from curves.files.read import sheets_of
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
}
REQUIRED = ("item", "unit", "plans", "from", "value")
_HEADINGS = {field: heading for heading, field in COLUMNS.items()}
_ANSWERS = dict.fromkeys(("yes", "sì", "si", "true", "1"), True) | dict.fromkeys(("no", "false", "0", ""), False)
_FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")


@transaction.atomic
def import_rates(data: bytes, name: str) -> int:
    """Add or change the file's rates, all or none, and say how many were new or different. None is removed."""
    problems, seen, changed = Problems(), set[int](), 0
    for sheet in sheets_of(data, name):
        for line, values in _rows(sheet, problems):
            try:
                changed += _store(values, seen)
            except ValidationError as invalid:
                for field, causes in invalid.message_dict.items():
                    problems.add(sheet.name, line, " ".join(causes), _HEADINGS.get(field))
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


def _rows(sheet: Sheet, problems: Problems) -> Iterator[tuple[int, dict[str, Any]]]:
    """Those whose cells can all be read."""
    # Titles may stand above the headings.
    start = next((index for index, (_line, cells) in enumerate(sheet.rows) if "item" in map(_heading, cells)), 0)
    (first_line, first), *body = sheet.rows[start:]
    headings = list(map(_heading, first))
    named = list(filter(None, headings))
    if not set(REQUIRED) <= set(named) <= COLUMNS.keys() or len(set(named)) < len(named):
        cause = _("The first row must name the columns %(required)s, and may name %(others)s, each once.")
        others = ", ".join(heading for heading in COLUMNS if heading not in REQUIRED)
        raise Refusal(f"{place(sheet.name, first_line)}: {cause % {'required': ', '.join(REQUIRED), 'others': others}}")
    rows = [(line, cells, dict(zip(headings, cells, strict=False))) for line, cells in body]
    shown_mark = decimal_mark_of(row.get(heading, "") for _line, _cells, row in rows for heading in NUMBERS)
    mark = shown_mark or ("." if sheet.is_workbook or sheet.is_comma_separated else None)
    for line, cells, row in rows:
        if any(cells[len(headings) :]) or row.get(""):
            problems.add(sheet.name, line, _("A cell has no heading. Put numbers with a decimal comma in quotes."))
            continue
        values = {}
        for heading, field in COLUMNS.items():
            with problems.at(sheet.name, line, heading):
                values[field] = _value(heading, row.get(heading, ""), mark)
        if len(values) == len(COLUMNS):
            yield line, values


def _heading(cell: str) -> str:
    return "_".join(cell.lower().split())


def _value(heading: str, cell: str, mark: str | None) -> Any:
    if heading in NUMBERS:
        return _number(cell, mark) if cell else None
    if heading in ("from", "to"):
        return _day(cell) if cell else None
    if heading == "plans":
        return sorted(set(cell.lower().replace(",", " ").split()))
    if heading in ("item", "unit"):
        return cell.lower()
    if heading == "voltage":
        return cell.upper()
    if heading == "estimate":
        if cell.lower() not in _ANSWERS:
            raise Refusal(_("Write yes or no."))
        return _ANSWERS[cell.lower()]
    return _FORMULA_GUARD.sub("", cell)


def _number(cell: str, mark: str | None) -> Decimal:
    try:
        readings = {parse_number(cell, each) for each in mark or ",."}
    except ValueError:
        raise Refusal(
            _("“%(cell)s” is not a number, or has another decimal mark than the rest.") % {"cell": cell[:30]}
        ) from None
    if len(readings) > 1:
        raise Refusal(_("This could be read two ways. Leave out thousands marks."))
    return readings.pop()


def _day(cell: str) -> date:
    try:
        return parse_date(cell)
    except ValueError:
        raise Refusal(_("“%(cell)s” is not a day. Write it as 31/01/2026.") % {"cell": cell[:30]}) from None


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
