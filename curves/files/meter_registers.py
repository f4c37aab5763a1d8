"""From the register readings of meters that have no curve to the totals between them."""

from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

from curves.files.contents import PointTotals, Register
from curves.rules.clock import Period
from curves.rules.totals import Total

DAY = timedelta(days=1)


def standing_registers(registers: Iterable[Register]) -> list[Register]:
    """One for each point and day, in order: a correction before its original, a measurement before its estimate."""
    best: dict[tuple[str, date], Register] = {}
    for register in sorted(registers, key=lambda each: (each.revision, not each.estimated, bool(each.kwh))):
        best[register.point_code, register.day] = register
    return [best[key] for key in sorted(best)]


def totals_between(registers: Iterable[Register]) -> list[PointTotals]:
    """The rise from each reading to the next. A register that falls, as when its meter is replaced, leaves a gap."""
    found = []
    for first, last in pairwise(each for each in standing_registers(registers) if each.kwh):
        if first.point_code == last.point_code and _rises(first, last):
            days = Period.through(first.day + DAY, last.day)
            totals = [Total(days, band, kwh - first.kwh[band]) for band, kwh in last.kwh.items()]
            found.append(PointTotals(last.point_code, totals, last.where, first.estimated or last.estimated))
    return found


def _rises(first: Register, last: Register) -> bool:
    if first.constant and last.constant and first.constant != last.constant:
        return False
    return first.kwh.keys() == last.kwh.keys() and all(kwh >= first.kwh[band] for band, kwh in last.kwh.items())
