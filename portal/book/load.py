"""Loading a book, all or nothing."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from django.db import transaction

from billing.index_files import read_index_file
from billing.indices import set_indices
from billing.market import by_quarter, period_of, read_prices, store_prices
from billing.rates.files import import_rates
from curves.files.disk import bytes_of
from curves.files.problems import Problems
from curves.files.read import read_file
from curves.files.totals import read_totals_file
from curves.readings.history import store_history
from curves.readings.totals import store_totals
from curves.refusals import Refusal
from portal.book.curves import BookCurve, read_curves, store_curves
from portal.book.entries import Entry, read_entries
from portal.book.parties import TABLES
from portal.book.readings import BookReadings, joined, read_readings
from portal.book.records import BadKeys
from portal.book.spool import Spool
from portal.book.stock import Stock

Progress = Callable[[Iterable[Any], str], Iterable[Any]]
PARTS = ("book.toml", "curves.csv", "indices.csv", "totals.csv", "pun.csv", "rates.csv", "readings")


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


def load_book(folder: Path, now: datetime, progress: Progress = lambda items, _: items) -> Counter[str]:
    """How much of each kind was new. Files are read before the transaction starts, to keep it short."""
    problems, changed, stock = Problems(), Counter[str](), Stock()
    with TemporaryFile() as scratch:
        book = Book(Spool(scratch))
        _read(book, folder, problems, progress)
        with transaction.atomic():
            for store_part in (_store_entries, _store_series):
                store_part(book, stock, problems, changed, now, progress)
                # What follows refers to members and points, and would only repeat their faults.
                problems.refuse_if_any()
    return changed


def _read(book: Book, folder: Path, problems: Problems, progress: Progress) -> None:
    if not folder.is_dir():
        raise Refusal(f"{folder} is not a folder. A book is a folder with any of {', '.join(PARTS)}.")
    for path in _visible(folder.iterdir()):
        with problems.at(path.name):
            _read_part(book, path, problems)
    for path in progress([path for path in _visible(folder.glob("readings/**/*")) if path.is_file()], "Reading"):
        name = path.relative_to(folder).as_posix()
        try:
            read_readings(path, name, book.readings)
        except Refusal as refusal:
            problems.found += [cause if name in cause else f"{name}: {cause}" for cause in refusal.causes]


def _read_part(book: Book, path: Path, problems: Problems) -> None:
    if path.name == "book.toml":
        book.entries = _distinct(read_entries(path), problems)
    elif path.name == "curves.csv":
        book.curves = read_curves(path, problems)
    elif path.name == "totals.csv":
        book.totals_csv = bytes_of(path)
    elif path.name == "pun.csv":
        book.prices = by_quarter(read_file(bytes_of(path), path.name).prices)
        if not book.prices:
            raise Refusal("It holds no prices. Its header should be start,eur_mwh.")
    elif path.name == "indices.csv":
        book.indices = read_index_file(bytes_of(path), path.name)
    elif path.name == "rates.csv":
        book.rates_csv = bytes_of(path)
    elif path.suffix.lower() in (".csv", ".toml"):
        raise Refusal(f"A book has no such file. Its parts are {', '.join(PARTS)}.")


def _visible(paths: Iterable[Path]) -> list[Path]:
    return sorted(path for path in paths if not path.name.startswith((".", "~$")))


def _distinct(entries: list[Entry], problems: Problems) -> list[Entry]:
    first: dict[tuple[str, ...], Entry] = {}
    for entry in entries:
        if entry.kind not in TABLES:
            problems.add("book.toml", entry.line_of(), f"No table is called {entry.kind}. Use {', '.join(TABLES)}.")
        elif first.setdefault(entry.identity, entry) is not entry:
            problems.add("book.toml", entry.line_of(), f"This {entry.kind} is in the book twice. Remove one.")
    return list(first.values())


def _store_entries(
    book: Book, stock: Stock, problems: Problems, changed: Counter[str], now: datetime, progress: Progress
) -> None:
    for kind, store_table in TABLES.items():
        for entry in progress([entry for entry in book.entries if entry.kind == kind], f"Storing each {kind}"):
            with problems.at("book.toml", entry.line_of()):
                try:
                    changed[f"{kind} entries"] += store_table(dict(entry.values), stock, now)
                except BadKeys as bad:
                    for key, cause in bad.by_key.items():
                        problems.add("book.toml", entry.line_of(key.split(".")[0]), f"{key or kind}: {cause}")
        stock.write()


def _store_series(
    book: Book, stock: Stock, problems: Problems, changed: Counter[str], now: datetime, progress: Progress
) -> None:
    changed["index values"] += set_indices(book.indices)
    if book.rates_csv is not None:
        try:
            changed["rates"] += import_rates(book.rates_csv, "rates.csv")
        except Refusal as refusal:
            problems.found += refusal.causes
    known = read_prices(period_of(book.prices)) if book.prices else {}
    store_prices(news := dict(book.prices.items() - known.items()))
    changed["prices"] += len(news)
    with problems.at("totals.csv"):
        for point, totals in (
            {} if book.totals_csv is None else read_totals_file(book.totals_csv, "totals.csv")
        ).items():
            with problems.at(f"totals.csv, {point.code}"):
                changed["totals"] += store_totals(point, totals, now)
    changed["curves"] += store_curves(book.curves, stock, problems, now)
    for code in progress(book.readings.keys(), "Storing readings"):
        parts = book.readings[code]
        with problems.at(parts[0].where):
            point = stock.point(code)
            changed["quarter-hours"] += store_history(point, joined(point, parts), now, is_new=stock.is_new(point))
