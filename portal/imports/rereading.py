"""Reading an import's original again, after a release has mended a reader.

The new values take the old ones' rows. So each keeps its moment of availability and its place in the order of storing,
and a later file still overrides it. The old values stay on record, under a withdrawn copy of the import.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import datetime

import numpy as np
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from curves.actions import Action, recorded_as
from curves.models import Import, ReadingDay, SupplyPoint, User
from curves.readings.packing import Row, pack, unpack
from curves.readings.series import read_record, read_series
from curves.readings.store import check_range, insert_rows
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Readings, Record
from portal.imports.batches import keep_waiting, original_of
from portal.imports.interpret import Interpretation, interpret
from portal.imports.late import not_overtaken
from portal.imports.stated import store_stated, totals_kept_up, unstored

Rereading = Import.Rereading
NOTHING = Readings.of([], [])


@dataclass(frozen=True)
class Change:
    """What reading a file again does to one point."""

    point: SupplyPoint
    period: Period
    stored_wh: int
    read_wh: int
    """The file's own energy, as it was stored and as it reads now."""
    before_wh: int
    after_wh: int
    """What counts on those days, with every other file and source."""


def imports_that_are(*states: Rereading) -> QuerySet[Import]:
    return Import.objects.filter(state=Import.State.DONE, rereading__in=states)


def check(batch: Import, now: datetime) -> None:
    """Note whether it would now read differently. No reading changes."""
    unchecked = imports_that_are(Rereading.UNCHECKED).filter(pk=batch.pk)
    try:
        meaning = _meaning(batch, now)
    except Refusal as refusal:
        unchecked.update(rereading=Rereading.UNREADABLE, notes=[*batch.notes, *refusal.causes])
        return
    parts = list(_differing(batch, meaning))
    news = (unstored(point, stated, batch) for point, stated in meaning.stated.items())
    differs = parts or meaning.waiting or any(each.registers or each.maxima for each in news)
    unchecked.update(
        rereading=Rereading.DIFFERS if differs else Rereading.SAME,
        stored_wh=sum(_energy(old) for _point, old, _new in parts),
        reread_wh=sum(_energy(new) for _point, _old, new in parts),
    )


def changes(batch: Import, now: datetime) -> list[Change]:
    """Worked out by the code that stores them, in a transaction that is rolled back."""
    meaning = _meaning(batch, now)
    found = []
    for point, old, new in _differing(batch, meaning):
        period = Readings.joined([old, new]).period
        with transaction.atomic():
            before_wh = int(read_series(point, period).energy_wh.sum())
            _rewrite(batch, point, meaning, now)
            after_wh = int(read_series(point, period).energy_wh.sum())
            transaction.set_rollback(True)
        found.append(Change(point, period, _energy(old), _energy(new), before_wh, after_wh))
    return found


@transaction.atomic
@recorded_as(Action.READ_AGAIN)
def ask_for(batches: QuerySet[Import], by: User) -> int:
    """Leave those of them that differ to the background job."""
    listed = imports_that_are(Rereading.DIFFERS) & batches
    if not (count := listed.update(rereading=Rereading.ASKED, read_again_by=by)):
        raise Refusal(_("No import is waiting to be read again."))
    return count


def read_again_or_recheck(batch: Import, by: User | None, now: datetime) -> bool:
    """For one of many, which must not stop the others. Says whether it was read."""
    try:
        read_again(batch, by, now)
    except Refusal:
        # Checking it again puts it back on the list, with the cause.
        imports_that_are(Rereading.DIFFERS, Rereading.ASKED).filter(pk=batch.pk).update(rereading=Rereading.UNCHECKED)
        return False
    return True


@recorded_as(Action.READ_AGAIN)
def read_again(batch: Import, by: User | None, now: datetime) -> None:
    meaning = _meaning(batch, now)
    with transaction.atomic():
        listed = imports_that_are(Rereading.DIFFERS, Rereading.ASKED).filter(pk=batch.pk)
        done = {"rereading": Rereading.DONE, "read_again_at": now, "read_again_by": by}
        if not listed.update(**done, passed_over=meaning.passed_over):
            raise Refusal(_("This import is not waiting to be read again."))
        if points := [point for point, _old, _new in _differing(batch, meaning)]:
            record = _withdrawn_copy(batch, by, now)
            for point in points:
                point.lock()
                insert_rows(point, [row._replace(batch_id=record.pk) for row in _rows(batch, point).values()])
                _rewrite(batch, point, meaning, now)
                point.mark_changed()
        with totals_kept_up(meaning.stated, now) as causes:
            for point, stated in meaning.stated.items():
                store_stated(point, stated, batch, now)
        Import.objects.filter(pk=batch.pk).update(notes=[*batch.notes, *causes])
        keep_waiting(batch, meaning)


def _meaning(batch: Import, now: datetime) -> Interpretation:
    try:
        meaning = interpret(batch, original_of(batch), now)
    except FileNotFoundError:
        raise Refusal(_("The original of this import is missing from the stored files.")) from None
    for readings in meaning.readings.values():
        check_range(readings)
    return meaning


def _differing(batch: Import, meaning: Interpretation) -> Iterator[tuple[SupplyPoint, Readings, Readings]]:
    """Each point whose stored values are not what the file reads as, with both."""
    stored = SupplyPoint.objects.filter(pk__in=batch.reading_days.values("point"))
    for point in sorted({*stored, *meaning.readings}, key=lambda point: point.pk):
        if any(held.point == point for held in meaning.waiting):
            continue
        old, new = unpack(list(_rows(batch, point).values())).in_order(), meaning.readings.get(point, NOTHING)
        if len(new):
            # A value that only repeated a book's or a gateway's was never stored under the import.
            known = read_record(point, new.period)
            repeated = known[(known.source == meaning.source) & (known.batch_id == 0)].in_order()
            old = Record.joined([repeated[np.isin(repeated.quarter, new.quarter)], old]).in_order()
        if not all(np.array_equal(getattr(old, each.name), getattr(new, each.name)) for each in fields(Readings)):
            yield point, old, new


def _rewrite(batch: Import, point: SupplyPoint, meaning: Interpretation, now: datetime) -> None:
    new = meaning.readings.get(point, NOTHING)
    unplaced = np.ones(len(new), bool)
    for pk, row in _rows(batch, point).items():
        own = np.isin(new.quarter, unpack([row]).quarter)
        unplaced &= ~own
        stored = ReadingDay.objects.filter(pk=pk)
        if rewritten := next(pack(new[own], meaning.source, row.available_at), None):
            stored.update(**rewritten._replace(batch_id=batch.pk)._asdict())
        else:
            stored.delete()
    for part in [*meaning.corrected.get(point, []), new[unplaced]]:
        added = pack(not_overtaken(batch, point, part, meaning.source), meaning.source, batch.imported_at or now)
        insert_rows(point, [row._replace(batch_id=batch.pk) for row in added])


def _rows(batch: Import, point: SupplyPoint) -> dict[int, Row]:
    rows = batch.reading_days.filter(point=point).order_by("pk").values_list("pk", *Row._fields)
    return {pk: Row(*values) for pk, *values in rows}


def _withdrawn_copy(batch: Import, by: User | None, now: datetime) -> Import:
    reason = _("These are the values as they were first read. Import %(number)s holds those that count.")
    copy = batch.offshoot(point=batch.point, state=Import.State.WITHDRAWN, imported_at=batch.imported_at)
    copy.withdrawn_at, copy.withdrawn_by, copy.withdrawal_reason = now, by, reason % {"number": batch.pk}
    copy.save()
    return copy


def _energy(readings: Readings) -> int:
    return int(readings.without_cancelled().energy_wh.sum())
