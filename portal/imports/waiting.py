"""A delivery's data for a point that is unknown, or cannot take them yet. Each part becomes an import of its own."""

from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from curves.actions import Action, recorded_as
from curves.models import Import, SupplyPoint, WaitingData
from curves.models.waiting import STILL_WAITING
from curves.refusals import Refusal
from portal.imports.batches import accept, original_of
from portal.imports.interpret import interpret
from portal.imports.points import points_named
from portal.imports.preview import Preview, preview
from portal.imports.reach import changes_issued_months


class Examined(NamedTuple):
    point: SupplyPoint
    part: Import
    """Not saved yet."""
    seen: Preview


def waiting_data() -> QuerySet[WaitingData]:
    return WaitingData.objects.filter(STILL_WAITING)


def due_for_a_try() -> list[int]:
    """Oldest first, those whose point has been made or has another meter since the last try."""
    entries = list(waiting_data().order_by("pk").values_list("pk", "point_code", "tried_meter"))
    points = points_named(code for _pk, code, _meter in entries)
    return [pk for pk, code, meter in entries if code in points and points[code].meter != meter]


def take_up(entry: WaitingData, now: datetime) -> Import:
    """Check the data as any import's. The import is left to `carry_out`, or to a person if something looks wrong."""
    return take_in(entry, examine(entry, now), now)


def examine(entry: WaitingData, now: datetime) -> Examined:
    """It reads the whole delivery, so call it outside a transaction."""
    if (point := points_named([entry.point_code]).get(entry.point_code)) is None:
        raise Refusal(_("There is no supply point “%(code)s”. Add it first.") % {"code": entry.point_code})
    part = entry.delivery.offshoot(point=point, part_of=entry.delivery)
    try:
        return Examined(point, part, preview(interpret(part, original_of(part), now)))
    except Refusal as refusal:
        waiting_data().filter(pk=entry.pk).update(cause=" ".join(refusal.causes), tried_meter=point.meter)
        raise


@transaction.atomic
def take_in(entry: WaitingData, examined: Examined, now: datetime) -> Import:
    point, part, seen = examined
    part.notes = [*seen.doubts, *seen.flags]
    if changes_issued_months(seen):
        part.notes.append(_("These data change months that are already issued."))
    part.save()
    still = waiting_data().filter(pk=entry.pk)
    if not still.update(taken_as=part, tried_meter=point.meter, cause=" ".join(part.notes)):
        raise Refusal(_("These data are no longer waiting."))
    if not part.notes:
        accept(part, seen, now)
    return part


@transaction.atomic
@recorded_as(Action.DISMISS_WAITING_DATA)
def dismiss(entry: WaitingData, now: datetime) -> None:
    if not waiting_data().filter(pk=entry.pk).update(dismissed_at=now):
        raise Refusal(_("These data are no longer waiting."))
