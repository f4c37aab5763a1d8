"""CSV that the reader's spreadsheet opens as it is."""

import csv
import io
from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.formats import get_format
from django.utils.http import content_disposition_header

from curves.rules.clock import Ints, Mask

Columns = dict[str, Iterable[str]]


def kwh_cells(energy_wh: Ints, known: Mask) -> list[str]:
    mark = get_format("DECIMAL_SEPARATOR")
    pairs = zip(energy_wh.tolist(), known.tolist(), strict=True)
    return [f"{wh // 1000}{mark}{wh % 1000:03}" if is_known else "" for wh, is_known in pairs]


def csv_text(columns: Columns) -> str:
    text = io.StringIO()
    # Without the byte-order mark, Excel does not read the file as UTF-8.
    text.write("\N{BYTE ORDER MARK}")
    writer = csv.writer(text, delimiter=";" if get_format("DECIMAL_SEPARATOR") == "," else ",")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def csv_response(text: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(text, content_type="text/csv; charset=utf-8", headers={"Content-Disposition": disposition})
