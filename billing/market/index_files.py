"""A table of index,month,value."""

import re
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.problems import Problems
from curves.files.records import read_entries
from curves.refusals import Refusal

COLUMNS = {"index": ("indice",), "month": ("mese",), "value": ("valore",)}


def read_index_file(data: bytes, name: str) -> dict[tuple[str, date], Decimal]:
    values: dict[tuple[str, date], Decimal] = {}
    problems = Problems()
    for entry in read_entries(data, name, COLUMNS, number="value"):
        with problems.at(entry.file, entry.line):
            index, value = entry.cells["index"].lower(), entry.number("value")
            if not re.fullmatch(r"[a-z0-9_-]{1,40}", index):
                raise Refusal(_("An index is named with letters, digits and underscores, such as eur_usd."))
            if values.setdefault((index, entry.month("month")), value) != value:
                raise Refusal(_("An earlier line gives another value for this index and month. Remove one."))
    problems.refuse_if_any()
    return values
