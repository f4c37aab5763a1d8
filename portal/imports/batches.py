"""An import's life: received, accepted, carried out, and perhaps withdrawn.

Its values count only while its state is "imported". So it can be stored a point at a time, with progress and without
holding the database, and still arrive all at once or not at all.
"""

import hashlib
import secrets
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from billing.market.prices import by_quarter, mark_priced_by_market, new_prices, store_prices
from billing.models import PriceDay
from curves.actions import Action, recorded_as
from curves.models import Import, ReadingDay, SupplyPoint, User, WaitingData
from curves.progress import Progress, unwatched
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.readings import Readings
from portal.imports.interpret import Interpretation, interpret
from portal.imports.late import not_overtaken
from portal.imports.preview import Preview
from portal.imports.stated import points_stated_by, store_stated, totals_kept_up

State = Import.State
UNIMPORTED = (State.WAITING, State.REFUSED)


def new_import(data: bytes, name: str, channel: Import.Channel, now: datetime, **choices: Any) -> Import:
    """Not saved yet: a file that is refused leaves no trace."""
    printable = PurePosixPath(name).name.encode(errors="replace").decode()[-255:]
    return Import(name=printable, digest=hashlib.sha256(data).hexdigest(), channel=channel, received_at=now, **choices)


def earlier_import(batch: Import) -> Import | None:
    """That of the same file, read the same way, if it stands. Importing it again could undo a later correction."""
    same = Import.objects.filter(digest=batch.digest, state__in=[State.QUEUED, State.DONE]).exclude(pk=batch.pk)
    same = same.filter(part_of=batch.part_of)
    if batch.point:
        same = same.exclude(point__in=SupplyPoint.objects.exclude(pk=batch.point.pk))
    return next(
        (
            each
            for each in same
            if each.answers.items() >= batch.answers.items() and batch.source in (None, each.source)
        ),
        None,
    )


def waiting_twin(batch: Import) -> Import | None:
    """The same file, uploaded by the same person with the same choices, and not imported yet."""
    chosen = ("digest", "name", "received_by", "point", "source", "as_history", "part_of")
    return Import.objects.filter(state=State.WAITING, **{name: getattr(batch, name) for name in chosen}).first()


def keep_original(batch: Import, data: bytes) -> None:
    # Not by digest: in a store that overwrites, discarding a duplicate would delete the first import's file.
    batch.original.save(secrets.token_hex(8), ContentFile(data))


def original_of(batch: Import) -> bytes:
    with batch.original.storage.open(batch.original.name or "") as file:
        return bytes(file.read())


def accept(batch: Import, seen: Preview, now: datetime) -> None:
    """Fix how a waiting file is to be read, and hand it to `carry_out`."""
    if earlier := earlier_import(batch):
        raise Refusal(_("This file was imported before, as “%(name)s”. Nothing has changed.") % {"name": earlier})
    batch.state, batch.progress_at = State.QUEUED, now
    batch.source = None if seen.prices else seen.source.value
    batch.notes = [*seen.warnings, *seen.doubts, *seen.flags]
    fixed = ("state", "progress_at", "source", "notes", "point", "as_history", "answers", "heading", "layout")
    if not Import.objects.filter(pk=batch.pk, state__in=UNIMPORTED).update(
        **{name: getattr(batch, name) for name in fixed}
    ):
        raise Refusal(_("This file is no longer waiting. Open it again to see what became of it."))


def carry_out(batch_id: int, clock: Callable[[], datetime], progress: Progress = unwatched) -> None:
    """Safe to run twice, and after a crash it goes on where it stopped."""
    queued = Import.objects.filter(pk=batch_id, state=State.QUEUED)
    if (batch := queued.first()) is None:
        return
    try:
        store(batch, interpret(batch, original_of(batch), clock()), clock, progress)
    except Refusal as refusal:
        with transaction.atomic():
            if queued.update(state=State.REFUSED, notes=refusal.causes, changed_count=0):
                batch.reading_days.all().delete()


def store(
    batch: Import, meaning: Interpretation, clock: Callable[[], datetime], progress: Progress = unwatched
) -> None:
    """The values of an accepted import. After a `Refusal`, the caller must remove those already stored."""
    queued = Import.objects.filter(pk=batch.pk, state=State.QUEUED)
    for done, point in enumerate(progress(list(meaning.readings), "Importing"), start=1):
        with transaction.atomic():
            # This also locks the import, so that a second run waits and then finds the point stored.
            if not queued.update(progress_percent=100 * done // len(meaning.readings), progress_at=clock()):
                return
            queued.update(changed_count=F("changed_count") + _store_point(batch, point, meaning, clock()))
    with transaction.atomic():
        if queued.update(progress_percent=100, imported_at=clock()):
            with totals_kept_up(meaning.stated, clock()) as causes:
                count = sum(store_stated(point, stated, batch, clock()) for point, stated in meaning.stated.items())
                count += _store_prices(batch, meaning)
                queued.update(changed_count=F("changed_count") + count, state=State.DONE)
            Import.objects.filter(pk=batch.pk).update(passed_over=[*meaning.passed_over, *causes])
            keep_waiting(batch, meaning)
            _mark_changed(batch)


def keep_waiting(batch: Import, meaning: Interpretation) -> None:
    WaitingData.objects.bulk_create(
        WaitingData(
            delivery=batch, point_code=held.code, cause=held.cause, tried_meter=held.point.meter if held.point else ""
        )
        for held in meaning.waiting
    )


@transaction.atomic
def withdraw(batch: Import, *, reason: str, by: User, now: datetime) -> None:
    """Its values stop counting, and stay on record. The next settlement drafts any difference."""
    if not reason.strip():
        raise Refusal(_("Give a reason. It stays on record."))
    record = {"withdrawn_at": now, "withdrawn_by": by, "withdrawal_reason": reason.strip()}
    stated = list(points_stated_by(batch))
    with recorded_as(Action.WITHDRAW_IMPORT, reason), totals_kept_up(stated, now):
        if not Import.objects.filter(pk=batch.pk, state=State.DONE).update(state=State.WITHDRAWN, **record):
            raise Refusal(_("Only a file that has been imported can be withdrawn."))
        _mark_changed(batch)
        for point in stated:
            point.mark_changed()
    for part in batch.parts.filter(state=State.DONE):
        withdraw(part, reason=reason, by=by, now=now)
    unfinished = batch.parts.filter(state__in=[*UNIMPORTED, State.QUEUED])
    ReadingDay.objects.filter(batch__in=unfinished).delete()
    unfinished.delete()


def discard(batch: Import) -> None:
    """Forget a file that brought nothing. A part of a delivery goes back to the waiting data."""
    if not Import.objects.filter(pk=batch.pk, state__in=UNIMPORTED).delete()[0]:
        raise Refusal(_("A file that has been imported stays on record. Withdraw it instead."))
    if batch.part_of is None:
        transaction.on_commit(partial(batch.original.delete, save=False))


def _store_point(batch: Import, point: SupplyPoint, meaning: Interpretation, now: datetime) -> int:
    if batch.reading_days.filter(point=point).exists():
        return 0
    parts = [*meaning.corrected.get(point, []), meaning.readings[point]]
    if batch.part_of:
        parts = [not_overtaken(batch, point, part, meaning.source) for part in parts]
    return store_readings(point, Readings.joined(parts), meaning.source, now, as_history=batch.as_history, batch=batch)


def _store_prices(batch: Import, meaning: Interpretation) -> int:
    prices = by_quarter(meaning.contents.prices)
    count = len(new_prices(prices))
    store_prices(prices, batch)
    return count


def _mark_changed(batch: Import) -> None:
    for point in SupplyPoint.objects.filter(pk__in=batch.reading_days.values("point")).order_by("pk"):
        point.mark_changed()
    if earliest := PriceDay.objects.filter(batch=batch).order_by("date").first():
        mark_priced_by_market(earliest.date)
