"""Each reader, with the samples that it is fuzzed from."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import transaction

from billing.accounts.payment_files import read_payments
from curves.files.contents import Ambiguous, Answers
from curves.files.read import read_file
from portal.book.load import load_book
from portal.ui.pasted_curve.read import Area, pasted_sheet, read_sheet, read_upload
from tests.fuzz import samples

NOW = datetime(2026, 6, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Target:
    read: Callable[[bytes], object]
    samples: list[bytes]


def load_parties():
    """The members and points that the other parts of a book refer to."""
    _load("book.toml", samples.BOOK)


def targets():
    pasted = [samples.text(rows, "\t") for rows in [*samples.weeks(), [["1,5", "2"], ["3", "4"]]]]
    workbooks = [samples.workbook(rows) for rows in (samples.own_export(), *samples.plain_tables()[:2])]
    return {
        "meters": Target(_read_answering, samples.meter_tables()),
        "prices": Target(_read_answering, samples.price_tables()),
        "xml": Target(_read_answering, samples.xml_files()),
        "zips": Target(_read_answering, samples.zips()),
        "workbooks": Target(_read_answering, workbooks),
        "pasted": Target(_paste, pasted),
        "uploaded": Target(lambda data: read_upload(data, "week.csv"), [*map(samples.text, samples.weeks())]),
        "book": Target(_as_part("book.toml"), [samples.BOOK, _for_other_parties(samples.BOOK)]),
        "curves": Target(_as_part("curves.csv"), samples.book_curves()),
        "indices": Target(_as_part("indices.csv"), samples.tables(samples.INDICES)),
        "totals": Target(_as_part("totals.csv"), samples.tables(samples.TOTALS)),
        "rates": Target(_as_part("rates.csv"), samples.tables(samples.RATES)),
        "payments": Target(lambda data: read_payments(data, "bank.csv"), samples.tables(samples.PAYMENTS)),
    }


def _read_answering(data):
    """Takes the first choice of each question, to reach the code behind it."""
    answers = {}
    while True:
        try:
            return read_file(data, "file", Answers(**answers))
        except Ambiguous as ambiguous:
            new = {each.option: next(iter(each.choices)) for each in ambiguous.questions if each.option not in answers}
            if not new:
                raise
            answers |= {option: int(answer) if option == "minutes" else answer for option, answer in new.items()}


def _paste(data):
    return read_sheet(pasted_sheet(data.decode(errors="replace")), Area(range(1, 5), range(6, 18)))


def _for_other_parties(book):
    """So that rows are added, where the same book would change them."""
    for old, new in {b"A1": b"B2", b"E9": b"E8", b"0088": b"0077", b"planner@": b"other@"}.items():
        book = book.replace(old, new)
    return book.replace(samples.books.vat_number(1).encode(), samples.books.vat_number(2).encode())


def _as_part(name):
    def read(data):
        with transaction.atomic():
            changed = _load(name, data)
            transaction.set_rollback(True)
        return changed

    return read


def _load(name, data):
    with TemporaryDirectory(prefix="orobie-fuzz-") as folder:
        Path(folder, name).write_bytes(data)
        return load_book(Path(folder), NOW)
