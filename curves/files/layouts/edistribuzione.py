"""e-distribuzione's load curve: a row a day, 96 columns of kWh, and no point code."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from curves.files.contents import Contents
from curves.files.layouts.collected import Collected, Value
from curves.files.layouts.days import CHANGING_HOUR, OCTOBER_SUMMER, OCTOBER_WINTER, SLOTS, hours_in, quarter_at
from curves.files.layouts.table import Row, Table, key_of
from curves.files.sheets import Sheet

CLOCK = [f"{slot // 4 % 24:02}:{slot % 4 * 15:02}" for slot in range(97)]
HEADINGS = [f"{CLOCK[slot]}-{CLOCK[slot + 1]}" for slot in SLOTS]
KEYS = {key_of(heading) for heading in HEADINGS}


def read(sheet: Sheet) -> Contents | None:
    if not (table := Table.under(sheet, lambda keys: "giorno" in keys and bool(keys & KEYS))):
        return None
    columns = [table.required(heading, heading.replace("-00:00", "-24:00")) for heading in HEADINGS]
    rows = table.dated_rows(table.required("Giorno"), max(columns))
    figures, collected = table.figures(rows, [*columns], ","), Collected(sheet.name, table.problems)
    long_days: dict[date, list[tuple[Row, list[int]]]] = defaultdict(list)
    for day, row in rows:
        energies_wh = [table.wh(figures, row, column) for column in columns]
        if hours_in(day) == 25:
            long_days[day].append((row, energies_wh))
            continue
        for slot, energy_wh in enumerate(energies_wh):
            if (quarter := quarter_at(day, slot)) is not None:
                collected.add(None, quarter, Value(energy_wh), row.line)
            elif energy_wh > 0:
                table.complain(row, _("The clocks skipped this time, so it can have no energy."), columns[slot])
    for day, halves in long_days.items():
        _add_long_day(collected, day, halves)
    return collected.contents("e-distribuzione")


def _add_long_day(collected: Collected, day: date, halves: list[tuple[Row, list[int]]]) -> None:
    parts = _parts_of_long_day([energies_wh for _row, energies_wh in halves])
    for (row, energies_wh), slots in zip(halves, parts, strict=True):
        if slots is None and max(energies_wh) >= 0:
            collected.warn_of_gap(row.line, day)
        for slot in slots or ():
            if (quarter := quarter_at(day, slot, repeated=slots == OCTOBER_WINTER)) is not None:
                collected.add(None, quarter, Value(energies_wh[slot]), row.line)


def _parts_of_long_day(halves: list[list[int]]) -> Iterator[range | None]:
    """Which slots each of October's rows holds. Its padding of zeros tells, even if the rows were sorted."""
    used = [
        (max(half[: CHANGING_HOUR.start]) > 0, max(half[CHANGING_HOUR.stop :]) > 0)  # (before, after) the change
        for half in halves
    ]
    for index, (before, after) in enumerate(used):
        if before != after:
            yield OCTOBER_SUMMER if before else OCTOBER_WINTER
        elif before or len(halves) % 2:
            yield None
        else:
            # An idle plant's row is all padding: it is the half that its neighbour is not, else they are in order.
            other_before, other_after = used[index ^ 1]
            is_summer = other_after if other_before != other_after else index % 2 == 0
            yield OCTOBER_SUMMER if is_summer else OCTOBER_WINTER
