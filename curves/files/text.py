"""Text files, however they were saved."""

import codecs
import csv
import io

from django.utils.translation import gettext as _

from curves.refusals import Refusal


def decode(data: bytes) -> str:
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return data.decode("utf-16")
        try:
            return data.decode("utf-8-sig")
        except UnicodeDecodeError:
            return data.decode("cp1252")
    except UnicodeDecodeError:
        raise Refusal(_("This is not a text file that can be read. Save it as UTF-8.")) from None


def rows_of(text: str) -> list[tuple[int, list[str]]]:
    """The rows that are not blank, each with its line number."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=text.partition("\n")[0].count))
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error:
        raise Refusal(_("Line %(line)s is not valid CSV. Check its quotes.") % {"line": reader.line_num}) from None
    return [(line, cells) for line, cells in rows if any(cells)]
