"""From the bytes of a file to what it says. Its kind and layout are told by its content, never by its name."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.utils.translation import gettext as _

from curves.files import limits
from curves.files.archives import unpack
from curves.files.contents import Ambiguous, Answers, Contents
from curves.files.merging import Part, merged
from curves.files.problems import Problems, naming
from curves.files.sheets import Sheet
from curves.files.text import DELIMITERS, decode, is_text, rows_of
from curves.files.workbooks import is_workbook, workbook_sheets
from curves.files.xml import is_xml, root_of
from curves.refusals import Refusal

logger = logging.getLogger(__name__)

NO_ANSWERS = Answers()


def read_file(data: bytes, name: str, answers: Answers = NO_ANSWERS) -> Contents:
    """Raises `Refusal`, or its kind `Ambiguous`, and nothing else."""
    parts: list[Part] = []
    left_out: list[str] = []
    problems = Problems()
    with _faults_refused(name):
        for member, member_name in unpack(data, name):
            try:
                parts += _parts_of(member, member_name, answers, left_out)
            except (Ambiguous, limits.OverLimit):
                raise
            except Refusal as refusal:
                if member_name == name:
                    raise
                problems.found += naming(member_name, refusal)
        problems.refuse_if_any()
        if not parts:
            raise Refusal(_nothing_found(data, name))
        contents = merged(parts)
    warning = _("%(file)s was left out: no readings or prices were found in it.")
    contents.warnings += [warning % {"file": each} for each in left_out]
    if contents.passed_over and not (contents.points or contents.prices or contents.registers):
        contents.warnings.append(_("Everything in %(file)s was passed over: it gives no readings.") % {"file": name})
    return contents


def sheets_of(data: bytes, name: str) -> Iterator[Sheet]:
    """The tables in a CSV file, a workbook or a zip of them: at least one, and none empty."""
    with _faults_refused(name):
        sheets = [sheet for member, member_name in unpack(data, name) for sheet in _sheets(member, member_name)]
    if not sheets:
        raise Refusal(_("%(file)s holds no table. Save it as CSV or Excel.") % {"file": name})
    return iter(sheets)


def _parts_of(data: bytes, name: str, answers: Answers, left_out: list[str]) -> list[Part]:
    # The readers are imported on first use, to keep Polars and lxml out of start-up.
    from curves.files import layouts, own_export, plain

    if is_xml(data):
        parts = _xml_parts(data, name)
        left_out += [] if parts else [name]
        return parts
    if answers.values != "register" and (contents := own_export.read_bytes(data, name)):
        return [Part(name, contents)]
    sheets = _sheets(data, name)
    named = (next(filter(None, (layout.read(sheet) for layout in layouts.SHEET_LAYOUTS)), None) for sheet in sheets)
    parts = _parts(sheets, list(named)) or _parts(sheets, [plain.read(sheet, answers) for sheet in sheets])
    taken = {part.name for part in parts}
    left_out += [sheet.name for sheet in sheets if sheet.name not in taken] if sheets else [name]
    return parts


def _parts(sheets: Sequence[Sheet], read: Sequence[Contents | None]) -> list[Part]:
    return [Part(sheet.name, contents) for sheet, contents in zip(sheets, read, strict=True) if contents]


def _xml_parts(data: bytes, name: str) -> list[Part]:
    from curves.files import layouts

    root = root_of(decode(data), name)
    for layout in layouts.XML_LAYOUTS:
        if contents := layout.read(root, name):
            return [Part(name, contents)]
    return []


def _sheets(data: bytes, name: str) -> list[Sheet]:
    if is_workbook(data):
        return workbook_sheets(data, name)
    if is_xml(data) or not is_text(data) or data.startswith(b"%PDF"):
        return []
    _check_text_size(data, name)
    try:
        rows = rows_of(decode(data))
    except Refusal as refusal:
        raise Refusal(*naming(name, refusal)) from None
    return [Sheet(name, rows, is_comma_separated=b";" not in data and b"\t" not in data)] if rows else []


def _check_text_size(data: bytes, name: str) -> None:
    rows = max(data.count(b"\n"), data.count(b"\r"))
    limits.check_table(name, rows, cells=rows + max(map(data.count, DELIMITERS.encode())))


def _nothing_found(data: bytes, name: str) -> str:
    if not data.strip():
        return _("%(file)s is empty.") % {"file": name}
    return _(
        "No readings or prices were found in %(file)s. Use a distributor's or GME's file, or a table with a column"
        " of times and one of active energy or power: CSV, Excel, XML or a zip of them."
    ) % {"file": name}


@contextmanager
def _faults_refused(name: str) -> Iterator[None]:
    """A file that trips a reader up is refused like any other, and logged so that the reader can be mended."""
    try:
        yield
    except Refusal:
        raise
    except Exception as fault:
        logger.error("A reader failed on %r: %r", name, fault)
        cause = _("%(file)s could not be read. Download it again, or save it as CSV.")
        raise Refusal(cause % {"file": name}) from fault
