"""What a file means for this installation: whose readings they are, and from which source."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from curves import wording
from curves.files.contents import Ambiguous, Answers, Contents
from curves.files.read import read_file
from curves.models import Import, SupplyPoint
from curves.refusals import Refusal
from curves.rules.clock import quarter_of, quarter_start
from curves.rules.readings import Quality, Readings, Source


class PointNeeded(Refusal):
    pass


@dataclass(frozen=True)
class Interpretation:
    contents: Contents
    source: Source
    readings: dict[SupplyPoint, Readings]


def interpret(batch: Import, data: bytes, now: datetime) -> Interpretation:
    """Also notes on `batch`, without saving it, the layout and any answers remembered from an earlier import."""
    contents = _read_remembering(batch, data)
    batch.layout, batch.heading = contents.layout, contents.heading
    codes = [part.point_code for part in contents.points if part.point_code]
    known = SupplyPoint.objects.in_bulk(codes, field_name="code")
    causes: list[str] = []
    parts: dict[SupplyPoint, list[Readings]] = {}
    for part in contents.points:
        point = known.get(part.point_code) if part.point_code else batch.point
        if part.point_code is None and point is None:
            raise PointNeeded(_("This file does not say which supply point it is for. Choose one (--point CODE)."))
        if point is None:
            unknown = _("%(where)s: there is no supply point %(code)s. Add it first.")
            causes.append(unknown % {"where": part.where or batch.name, "code": part.point_code})
        elif objection := _objection(batch, point, part.readings, now):
            causes.append(objection)
        else:
            parts.setdefault(point, []).append(part.readings)
    if causes:
        raise Refusal(*causes)
    by_distributor = contents.from_distributor or batch.channel == Import.Channel.INBOX
    source = Source(batch.source or (Source.DISTRIBUTOR if by_distributor else Source.TELEMETRY))
    return Interpretation(contents, source, {point: Readings.joined(own).in_order() for point, own in parts.items()})


def _read_remembering(batch: Import, data: bytes) -> Contents:
    try:
        contents = read_file(data, batch.name, Answers(**batch.answers))
    except Ambiguous as ambiguous:
        if not _recall(batch, ambiguous.heading):
            raise
    else:
        if not _recall(batch, contents.heading):
            return contents
    return read_file(data, batch.name, Answers(**batch.answers))


def _recall(batch: Import, heading: str) -> bool:
    """Take over what was answered for the last table with this header and point. Say whether that adds an answer."""
    alike = Import.objects.filter(state=Import.State.DONE, point=batch.point, heading=heading).exclude(heading="")
    if batch.state == Import.State.QUEUED or (earlier := alike.first()) is None:
        return False
    given, batch.answers = batch.answers, earlier.answers | batch.answers
    batch.source = batch.source or earlier.source
    return bool(batch.answers != given)


def _objection(batch: Import, point: SupplyPoint, readings: Readings, now: datetime) -> str | None:
    names = {"code": point.code, "chosen": batch.point}
    if batch.point and point != batch.point:
        return _("The file has readings of %(code)s, not of %(chosen)s. Leave the supply point empty.") % names
    if point.meter != SupplyPoint.Meter.INTERVAL:
        return _("%(code)s has no interval meter. Change its meter, or enter its totals instead.") % names
    if len(ahead := readings.quarter[(readings.quarter >= quarter_of(now)) & (readings.quality != Quality.CANCELLED)]):
        future = _("%(code)s has readings in the future, from %(moment)s. Check the dates, or remove those rows.")
        return future % {"code": point.code, "moment": wording.moment(quarter_start(int(ahead[0])))}
    return None
