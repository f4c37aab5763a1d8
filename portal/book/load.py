"""Loading a book, all or nothing."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryFile

from django.db import transaction

from billing.market.indices import index_doubts, set_indices
from billing.market.prices import new_prices, store_prices
from billing.models import Rate
from billing.rates.doubts import doubts_about
from billing.rates.files import import_rates
from billing.rates.peak_hours import import_peak_hours
from curves.files.problems import Problems
from curves.files.totals import read_totals_file
from curves.models import SupplyPoint, User
from curves.progress import Progress, unwatched
from curves.readings.history import store_history
from curves.readings.totals import store_all_totals
from curves.rules.clock import local_date
from portal.book.curves import store_curves
from portal.book.deliveries import keep_unknown, store_statements
from portal.book.entries import Entry
from portal.book.folder import Book, read_book
from portal.book.parties import TABLES
from portal.book.readings import joined
from portal.book.records import BadKeys
from portal.book.spool import Spool
from portal.book.stock import Stock
from portal.imports.points import points_named


def load_book(
    folder: Path, now: datetime, progress: Progress = unwatched, tell: Callable[[str], object] = str
) -> Counter[str]:
    """How much of each kind was new. `tell` is told what was passed over, and what is unlikely.

    Files are read before the transaction starts, to keep it short.
    """
    problems = Problems()
    with TemporaryFile() as scratch:
        loading = _Loading(read_book(folder, Spool(scratch), problems, progress), problems, now, progress)
        with transaction.atomic():
            loading.store_entries()
            # What follows refers to members and points, and would only repeat their faults.
            problems.refuse_if_any()
            loading.store_prices()
            loading.store_totals()
            loading.store_curves()
            loading.store_readings()
            loading.store_statements()
            problems.refuse_if_any()
            # Last, because a stored file is not rolled back.
            loading.keep_unknown()
    for delivery in loading.book.deliveries:
        for text in delivery.passed_over:
            tell(f"Passed over: {text}")
    for doubt in loading.doubts:
        tell(f"Stored, but check: {doubt}")
    return loading.changed


@dataclass
class _Loading:
    book: Book
    problems: Problems
    now: datetime
    progress: Progress
    stock: Stock = field(default_factory=Stock)
    changed: Counter[str] = field(default_factory=Counter)
    doubts: list[str] = field(default_factory=list)

    def store_entries(self) -> None:
        managed = _managed_members()
        for kind in TABLES:
            entries = [entry for entry in self.book.entries if entry.kind == kind]
            for entry in self.progress(entries, f"Storing each {kind}"):
                with self.problems.at("book.toml", entry.line_of()):
                    self._store_entry(entry)
            self.stock.write()
        self._keep_managers(managed - _managed_members())

    def _keep_managers(self, lost_codes: set[str]) -> None:
        """Once all people are stored, so that a book can hand the role over in either order."""
        for entry in self.book.entries:
            code = str(entry.values.get("member"))
            if entry.kind == "person" and entry.values.get("manager") is False and code in lost_codes:
                cause = f"manager: This would leave {code} with no manager. Give one of its people manager = true."
                self.problems.add("book.toml", entry.line_of("manager"), cause)

    def store_prices(self) -> None:
        self.doubts += index_doubts(self.book.indices, local_date(self.now))
        with self.problems.at("indices.csv"):
            self.changed["index values"] += set_indices(self.book.indices)
        if self.book.rates_csv is not None:
            before = list(Rate.objects.all())
            with self.problems.at("rates.csv"):
                self.changed["rates"] += import_rates(self.book.rates_csv, "rates.csv")
            self.doubts += doubts_about(before, list(Rate.objects.all()))
        if self.book.peak_hours_csv is not None:
            with self.problems.at("peak-hours.csv"):
                self.changed["lists of peak hours"] += len(
                    import_peak_hours(self.book.peak_hours_csv, "peak-hours.csv")
                )
        store_prices(news := new_prices(self.book.prices))
        self.changed["prices"] += len(news)

    def store_totals(self) -> None:
        if self.book.totals_csv is not None:
            with self.problems.at("totals.csv"):
                self.changed["totals"] += store_all_totals(
                    read_totals_file(self.book.totals_csv, "totals.csv"), self.now
                )

    def store_curves(self) -> None:
        self.changed["curves"] += store_curves(self.book.curves, self.stock, self.problems, self.now)

    @cached_property
    def delivered(self) -> set[str]:
        """The codes in distributors' files."""
        return {code for delivery in self.book.deliveries for code in delivery.stated}

    @cached_property
    def points(self) -> dict[str, SupplyPoint]:
        """By each spelling in the readings folder. Ask only once the entries are stored."""
        return points_named({*self.book.readings.keys(), *self.delivered})

    def store_statements(self) -> None:
        with self.problems.at("readings"):
            self.changed["registers and maxima"] += store_statements(self.book.deliveries, self.points, self.now)

    def keep_unknown(self) -> None:
        for delivery in self.book.deliveries:
            self.changed["entries waiting for an unknown point"] += keep_unknown(delivery, self.points, self.now)

    def store_readings(self) -> None:
        stored: set[SupplyPoint] = set()
        for code in self.progress(self.book.readings.keys(), "Storing readings"):
            if code in self.delivered and code not in self.points:
                continue
            parts = self.book.readings[code]
            with self.problems.at(parts[0].where):
                point = self.points.get(code) or self.stock.point(code)
                rows, is_new = joined(point, parts), self.stock.is_new(point) and point not in stored
                stored.add(point)
                self.changed["quarter-hours"] += store_history(point, rows, self.now, is_new=is_new)

    def _store_entry(self, entry: Entry) -> None:
        try:
            self.changed[f"{entry.kind} entries"] += TABLES[entry.kind](dict(entry.values), self.stock, self.now)
        except BadKeys as bad:
            for key, cause in bad.by_key.items():
                self.problems.add("book.toml", entry.line_of(key.split(".")[0]), f"{key or entry.kind}: {cause}")


def _managed_members() -> set[str]:
    managers = User.objects.filter(is_manager=True, is_active=True, member__isnull=False)
    return set(managers.values_list("member__code", flat=True))
