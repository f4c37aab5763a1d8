"""CSV that the reader's spreadsheet opens as it is."""

from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.formats import get_format
from django.utils.http import content_disposition_header

from curves.rules.clock import Ints, Mask
from curves.spreadsheets import local_csv

Columns = dict[str, Iterable[str]]


def kwh_cells(energy_wh: Ints, known: Mask) -> list[str]:
    mark = get_format("DECIMAL_SEPARATOR")
    pairs = zip(energy_wh.tolist(), known.tolist(), strict=True)
    return [f"{wh // 1000}{mark}{wh % 1000:03}" if is_known else "" for wh, is_known in pairs]


def csv_text(columns: Columns) -> str:
    # Without the byte-order mark, Excel does not read the file as UTF-8.
    return "\N{BYTE ORDER MARK}" + local_csv(columns, zip(*columns.values(), strict=True))


def csv_response(text: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(text, content_type="text/csv; charset=utf-8", headers={"Content-Disposition": disposition})
