"""What a file means for this installation: whose readings they are, and from which source."""

from dataclasses import dataclass, field
from datetime import datetime

from django.utils.translation import gettext as _

from curves import wording
from curves.files.codes import same_point
from curves.files.contents import Ambiguous, Answers, Contents
from curves.files.read import read_file
from curves.models import Import, SupplyPoint
from curves.refusals import Refusal
from curves.rules.clock import first_quarter, local_date, quarter_of, quarter_start
from curves.rules.readings import Readings, Source
from portal.imports.points import points_named
from portal.imports.stated import Statements


class PointNeeded(Refusal):
    pass


@dataclass(frozen=True)
class Held:
    """A point of a delivery whose data must wait."""

    code: str
    point: SupplyPoint | None = None
    cause: str = ""

    def __str__(self) -> str:
        unknown = _("There is no supply point %(code)s. Its data wait until it is added.") % {"code": self.code}
        return _("%(cause)s Its data wait meanwhile.") % {"cause": self.cause} if self.cause else unknown


@dataclass(frozen=True)
class Interpretation:
    contents: Contents
    source: Source
    readings: dict[SupplyPoint, Readings]
    stated: dict[SupplyPoint, Statements] = field(default_factory=dict)
    waiting: list[Held] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    corrected: dict[SupplyPoint, list[Readings]] = field(default_factory=dict)
    """As in `PointReadings`."""


@dataclass
class _Share:
    """What a file holds for one code."""

    where: str
    curves: list[Readings] = field(default_factory=list)
    corrected: list[Readings] = field(default_factory=list)
    stated: Statements = field(default_factory=Statements)


def interpret(batch: Import, data: bytes, now: datetime) -> Interpretation:
    """Also notes on `batch`, without saving it, the layout and any answers remembered from an earlier import."""
    contents = _read_remembering(batch, data)
    batch.layout, batch.heading = contents.layout, contents.heading
    by_distributor = contents.from_distributor or batch.channel == Import.Channel.INBOX
    source = Source(batch.source or (Source.DISTRIBUTOR if by_distributor else Source.TELEMETRY))
    shares = _shares(contents, batch)
    points = points_named(shares)
    is_delivery = source == Source.DISTRIBUTOR and batch.point is None
    meaning = Interpretation(contents, source, {}, passed_over=[] if batch.part_of else list(contents.passed_over))
    causes: list[str] = []
    for code, share in shares.items():
        if (point := points.get(code)) is None:
            unknown = _("%(where)s: there is no supply point %(code)s. Add it first.")
            causes.append(unknown % {"where": share.where or batch.name, "code": code})
            meaning.waiting.append(Held(code))
        elif objection := _objection(batch, point, share, now):
            causes.append(objection)
            meaning.waiting.append(Held(code, point, objection))
        else:
            _take(meaning, point, share)
    is_all_objected_to = all(held.point for held in meaning.waiting) and len(meaning.waiting) == len(shares)
    if causes and (is_all_objected_to or not is_delivery):
        raise Refusal(*causes)
    return meaning


def _shares(contents: Contents, batch: Import) -> dict[str, _Share]:
    shares: dict[str, _Share] = {}

    def share_of(code: str | None, where: str) -> _Share:
        if not (code := code or (batch.point.code if batch.point else None)):
            raise PointNeeded(_("This file does not say which supply point it is for. Choose one (--point CODE)."))
        return shares.setdefault(code, _Share(where))

    for part in contents.points:
        share_of(part.point_code, part.where).curves.append(part.readings)
        share_of(part.point_code, part.where).corrected.append(part.corrected)
    for register in contents.registers:
        share_of(register.point_code, register.where).stated.registers.append(register)
    for maximum in contents.maxima:
        share_of(maximum.point_code, maximum.where).stated.maxima.append(maximum)
    if batch.part_of and batch.point:
        return {code: share for code, share in shares.items() if same_point(code) == same_point(batch.point.code)}
    # What once had to wait is an import of its own, or was dismissed.
    apart = set(batch.waiting_data.values_list("point_code", flat=True)) if batch.state == Import.State.DONE else ()
    return {code: share for code, share in shares.items() if code not in apart}


def _take(meaning: Interpretation, point: SupplyPoint, share: _Share) -> None:
    has_curves = point.meter == SupplyPoint.Meter.INTERVAL
    if has_curves and share.curves:
        earlier = [meaning.readings[point]] if point in meaning.readings else []
        readings = Readings.joined([*earlier, *share.curves])
        if meaning.source == Source.DISTRIBUTOR:
            readings = readings.with_estimates_ranked()
            meaning.corrected.setdefault(point, []).extend(share.corrected)
        meaning.readings[point] = readings.in_order()
    elif share.curves:
        text = _("%(code)s has no interval meter, so its totals were taken and not its curve.")
        meaning.passed_over.append(text % {"code": point.code})
    if has_curves and share.stated.registers:
        text = _("%(code)s has an interval meter, so its curve was taken and not its totals.")
        meaning.passed_over.append(text % {"code": point.code})
    registers = [] if has_curves else share.stated.registers
    if registers or share.stated.maxima:
        stated = meaning.stated.setdefault(point, Statements())
        stated.registers += registers
        stated.maxima += share.stated.maxima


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
    if batch.state in (Import.State.QUEUED, Import.State.DONE) or (earlier := alike.first()) is None:
        return False
    given, batch.answers = batch.answers, earlier.answers | batch.answers
    batch.source = batch.source or earlier.source
    return bool(batch.answers != given)


def _objection(batch: Import, point: SupplyPoint, share: _Share, now: datetime) -> str | None:
    names = {"code": point.code, "chosen": batch.point}
    has_curves, registers = point.meter == SupplyPoint.Meter.INTERVAL, share.stated.registers
    if batch.point and point != batch.point:
        return _("The file has readings of %(code)s, not of %(chosen)s. Leave the supply point empty.") % names
    if share.curves and not has_curves and not registers:
        return _("%(code)s has no interval meter. Change its meter, or enter its totals instead.") % names
    if registers and has_curves and not share.curves:
        return _("%(code)s has an interval meter, but the file gives only totals. Check the point's meter.") % names
    ahead = [first_quarter(each.day) for each in registers if each.day > local_date(now)]
    for readings in share.curves:
        given = readings.without_cancelled().quarter
        ahead += given[given >= quarter_of(now)][:1].tolist()
    if ahead:
        future = _("%(code)s has readings in the future, from %(moment)s. Check the dates, or remove those rows.")
        return future % {"code": point.code, "moment": wording.moment(quarter_start(min(ahead)))}
    return None
