"""Text files, however they were saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from curves.refusals import Refusal

Rows = list[tuple[int, list[str]]]

# In order of trust: a comma may be a decimal mark.
DELIMITERS = "\t;,"
SAMPLE_LINES = 200
SAMPLE_BYTES = 4096
STATED_DELIMITER = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
QUOTED = re.compile(r'"[^"]*"')
CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Accented letters, punctuation and the euro sign. In Windows-1252 these bytes would spell nothing.
UTF8_LETTER = re.compile(rb"([\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf])")
# Joined downloads have a byte order mark in the middle, and DOS ends a file with \x1a.
STRAYS = {"\ufeff": "", "\u200b": "", "\x1a": "", "\xa0": " ", "\u202f": " "}


def is_text(data: bytes) -> bool:
    return bool(_utf16_form(data)) or not CONTROL_BYTES.search(data, 0, SAMPLE_BYTES)


def decode(data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        text = data.decode(form) if (form := _utf16_form(data)) else _eight_bit(data.replace(codecs.BOM_UTF8, b""))
        if "\0" not in text:
            return text.removeprefix("\ufeff")
    raise Refusal(_("This is not a text file that can be read. Save it as UTF-8."))


def rows_of(text: str) -> Rows:
    """The rows that are not blank, each with its line number."""
    for stray, meant in STRAYS.items():
        text = text.replace(stray, meant)
    if stated := STATED_DELIMITER.match(text):
        return _split(text[stated.end() :], stated[1])
    rows = _split(text, _delimiter(io.StringIO(text[: SAMPLE_LINES * SAMPLE_BYTES], newline="")) or ",")
    # A spreadsheet that expected another delimiter saves each whole line as one quoted cell.
    if all(len(cells) == 1 for _line, cells in rows) and (inner := _delimiter(cells[0] for _line, cells in rows)):
        return _tidied(_line_by_line(((line, cells[0]) for line, cells in rows), inner))
    return rows


def _eight_bit(data: bytes) -> str:
    """UTF-8 or Windows-1252. A file edited or joined with two programs has some of each."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    pieces = UTF8_LETTER.split(data)
    return "".join(piece.decode("utf-8" if place % 2 else "cp1252") for place, piece in enumerate(pieces))


def _utf16_form(data: bytes) -> str | None:
    """Without a byte order mark, UTF-16 shows in the zero beside each Latin letter."""
    even, odd = data[0:SAMPLE_BYTES:2], data[1:SAMPLE_BYTES:2]
    if data.startswith(codecs.BOM_UTF16_LE) or odd.count(0) - even.count(0) > len(odd) / 2:
        return "utf-16-le"
    if data.startswith(codecs.BOM_UTF16_BE) or even.count(0) - odd.count(0) > len(even) / 2:
        return "utf-16-be"
    return None


def _delimiter(lines: Iterable[str]) -> str | None:
    """Judged on many lines, since the first may be titles."""
    sample = [QUOTED.sub("_", line).strip() for line in islice(filter(str.strip, lines), SAMPLE_LINES)]
    lines_with = {mark: sum(mark in line for line in sample) for mark in DELIMITERS}
    return next((mark for mark, count in lines_with.items() if count > max(lines_with.values()) / 2), None)


def _split(text: str, delimiter: str) -> Rows:
    if '="' in text:
        text = re.sub(rf'(?<![^\r\n{re.escape(delimiter)}])="', '"', text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return _tidied((reader.line_num, cells) for cells in reader)
    except csv.Error:
        return _tidied(_line_by_line(enumerate(io.StringIO(text, newline=""), 1), delimiter))


def _line_by_line(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Forgives stray quotes, but never lets one swallow the lines below it."""
    for line, text in lines:
        try:
            cells = next(csv.reader([text.rstrip("\r\n") + "\n"], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = None
        if cells is None or (cells and cells[-1].endswith("\n")):
            raise Refusal(_("Line %(line)s is not valid CSV. Check its quotes.") % {"line": line})
        yield line, cells


def _tidied(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    tidy = ((line, [_unquoted(cell) if '"' in cell else cell.strip() for cell in cells]) for line, cells in rows)
    return [(line, cells) for line, cells in tidy if any(cells)]


def _unquoted(cell: str) -> str:
    """Excel keeps a cell as text by writing it ="so"."""
    cell = cell.strip()
    if cell.startswith(('="', '"')) or cell.count('"') == 1:
        return cell.removeprefix("=").strip('" ')
    return cell
