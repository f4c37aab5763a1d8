"""What a distributor's file in a book holds beside the curves of known points."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from curves.files.contents import Contents
from curves.files.disk import bytes_of
from curves.models import Import, SupplyPoint, WaitingData
from curves.refusals import Refusal
from curves.rules.readings import Source
from portal.imports.batches import earlier_import, keep_original, new_import
from portal.imports.stated import Statements, store_stated, totals_kept_up

ONLY_FOR_WAITING = "This file came with a book, and is kept for the data that wait. Withdrawing it affects only those."


@dataclass(frozen=True)
class Delivery:
    path: Path
    layout: str
    stated: dict[str, Statements]
    """For every code in the file."""
    passed_over: list[str]

    @classmethod
    def of(cls, path: Path, contents: Contents) -> "Delivery":
        stated = {str(each.point_code): Statements() for each in contents.points}
        for register in contents.registers:
            stated.setdefault(register.point_code, Statements()).registers.append(register)
        for maximum in contents.maxima:
            stated.setdefault(maximum.point_code, Statements()).maxima.append(maximum)
        return cls(path, contents.layout, stated, contents.passed_over)


def store_statements(deliveries: list[Delivery], points: dict[str, SupplyPoint], now: datetime) -> int:
    known = [(points[code], own) for each in deliveries for code, own in each.stated.items() if code in points]
    with totals_kept_up({point for point, stated in known if stated.registers}, now) as causes:
        count = sum(store_stated(point, stated, None, now) for point, stated in known)
    if causes:
        raise Refusal(*causes)
    return count


def keep_unknown(delivery: Delivery, points: dict[str, SupplyPoint], now: datetime) -> int:
    """Put the points that do not exist on the waiting list, and say how many that adds."""
    if not (unknown := sorted(delivery.stated.keys() - points.keys())):
        return 0
    data = bytes_of(delivery.path)
    batch = new_import(data, delivery.path.name, Import.Channel.COMMAND, now, source=Source.DISTRIBUTOR.value)
    if earlier_import(batch):
        return 0
    batch.state, batch.imported_at, batch.as_history = Import.State.DONE, now, True
    batch.layout, batch.passed_over, batch.notes = delivery.layout, delivery.passed_over, [ONLY_FOR_WAITING]
    keep_original(batch, data)
    return len(WaitingData.objects.bulk_create(WaitingData(delivery=batch, point_code=code) for code in unknown))
