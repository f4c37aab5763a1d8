"""Reading the files of a book. Nothing is stored here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path

from billing.market.index_files import read_index_file
from billing.market.prices import by_quarter
from curves.files.disk import bytes_of
from curves.files.problems import Problems
from curves.files.read import read_file
from curves.progress import Progress
from curves.refusals import Refusal
from portal.book.curves import BookCurve, read_curves
from portal.book.deliveries import Delivery
from portal.book.entries import Entry, read_entries
from portal.book.parties import TABLES
from portal.book.readings import BookReadings, read_readings
from portal.book.spool import Spool

PARTS = ("book.toml", "curves.csv", "indices.csv", "totals.csv", "pun.csv", "rates.csv", "peak-hours.csv", "readings")
_READ_WHEN_STORED = {"totals.csv": "totals_csv", "rates.csv": "rates_csv", "peak-hours.csv": "peak_hours_csv"}


@dataclass
class Book:
    readings: Spool[BookReadings]
    """By point code, in the order of the files."""
    entries: list[Entry] = field(default_factory=list)
    curves: list[BookCurve] = field(default_factory=list)
    totals_csv: bytes | None = None
    prices: dict[int, Decimal] = field(default_factory=dict)
    indices: dict[tuple[str, date], Decimal] = field(default_factory=dict)
    rates_csv: bytes | None = None
    deliveries: list[Delivery] = field(default_factory=list)
    peak_hours_csv: bytes | None = None


def read_book(folder: Path, readings: Spool[BookReadings], problems: Problems, progress: Progress) -> Book:
    if not folder.is_dir():
        raise Refusal(f"{folder} is not a folder. A book is a folder with any of {', '.join(PARTS)}.")
    book = Book(readings)
    for path in _listed(folder):
        with problems.at(path.name):
            _read_part(book, path, problems)
    for path in progress(list(_files_under(folder / "readings")), "Reading"):
        name = path.relative_to(folder).as_posix()
        with problems.at(name):
            if delivery := read_readings(path, name, readings):
                book.deliveries.append(delivery)
    return book


def _read_part(book: Book, path: Path, problems: Problems) -> None:
    if path.name == "book.toml":
        book.entries = _distinct(read_entries(path), problems)
    elif path.name == "curves.csv":
        book.curves = read_curves(path, problems)
    elif path.name in _READ_WHEN_STORED:
        setattr(book, _READ_WHEN_STORED[path.name], bytes_of(path))
    elif path.name == "pun.csv":
        book.prices = by_quarter(read_file(bytes_of(path), path.name).prices)
        if not book.prices:
            raise Refusal("It holds no prices. Its header should be start,eur_mwh.")
    elif path.name == "indices.csv":
        book.indices = read_index_file(bytes_of(path), path.name)
    elif path.name == "readings" and not path.is_dir():
        problems.add(path.name, None, "It should be a folder that holds the meters' files.")
    elif path.suffix.lower() in (".csv", ".toml") or _stands_for_a_part(path):
        problems.add(path.name, None, f"A book has no such file. Its parts are {', '.join(PARTS)}.")


def _stands_for_a_part(path: Path) -> bool:
    """Such as curves.xlsx with no curves.csv beside it. Passing over it would leave its data out unnoticed."""
    stem = path.name.lower().partition(".")[0]
    return any(part.partition(".")[0] == stem and not path.with_name(part).exists() for part in PARTS)


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as fault:
        raise Refusal(f"Cannot read {folder}: {fault.strerror}. Check its permissions.") from None


def _files_under(folder: Path) -> Iterator[Path]:
    for path in _listed(folder) if folder.is_dir() else ():
        yield from _files_under(path) if path.is_dir() else [path]


def _distinct(entries: list[Entry], problems: Problems) -> list[Entry]:
    first: dict[tuple[str, ...], Entry] = {}
    for entry in entries:
        if entry.kind not in TABLES:
            problems.add("book.toml", entry.line_of(), f"No table is called {entry.kind}. Use {', '.join(TABLES)}.")
        elif first.setdefault(entry.identity, entry) is not entry:
            problems.add("book.toml", entry.line_of(), f"This {entry.kind} is in the book twice. Remove one.")
    return list(first.values())
