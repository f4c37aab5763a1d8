"""What a book is checked against, and what it adds. Both go in bulk, because a book may hold thousands of members."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import TypeVar

from django.db.models import Model

from billing.models import Contract
from curves.models import Authorisation, Member, SupplyPoint, User
from curves.models.points import mark_all_changed
from portal.book.records import BadKeys

M = TypeVar("M", bound=Model)
BATCH = 500


class Stock:
    """Each kind is read when first needed, and takes in what is added to it."""

    def __init__(self) -> None:
        self._unwritten: dict[type[Model], list[Model]] = defaultdict(list)
        self._changed_point_ids: set[int] = set()
        self._new_codes: set[str] = set()

    @cached_property
    def members(self) -> dict[str, Member]:
        return Member.objects.in_bulk(field_name="code")

    @cached_property
    def points(self) -> dict[str, SupplyPoint]:
        return SupplyPoint.objects.in_bulk(field_name="code")

    @cached_property
    def people(self) -> dict[str, User]:
        return {person.email.lower(): person for person in User.objects.all()}

    @cached_property
    def ever_authorised_ids(self) -> set[int]:
        return set(Authorisation.objects.values_list("person", flat=True))

    @cached_property
    def contracts(self) -> dict[tuple[int, date], Contract]:
        """Those from before this load, by point and first day."""
        stored = Contract.objects.prefetch_related("terms").iterator(BATCH)
        return {(contract.point_id, contract.start_date): contract for contract in stored}

    def member(self, code: object) -> Member:
        return _named(self.members, "member", code)

    def point(self, code: object) -> SupplyPoint:
        return _named(self.points, "point", code)

    def add_member(self, member: Member) -> None:
        self.members[member.code] = member
        self.add(member)

    def add_person(self, person: User) -> None:
        self.people[person.email] = person
        self.add(person)

    def add_point(self, point: SupplyPoint) -> None:
        self.points[point.code] = point
        self._new_codes.add(point.code)
        self.add(point)

    def is_new(self, point: SupplyPoint) -> bool:
        return point.code in self._new_codes

    def add(self, row: Model, *, changes: SupplyPoint | None = None) -> None:
        """It has no id until `write`."""
        self._unwritten[type(row)].append(row)
        if changes:
            self._changed_point_ids.add(changes.pk)

    def write(self) -> None:
        # An authorisation needs its person's id.
        for model, rows in sorted(self._unwritten.items(), key=lambda kind: kind[0] is Authorisation):
            for start in range(0, len(rows), BATCH):
                model._default_manager.bulk_create(rows[start : start + BATCH])
        point_ids = sorted(self._changed_point_ids)
        for start in range(0, len(point_ids), BATCH):
            mark_all_changed(SupplyPoint.objects.filter(pk__in=point_ids[start : start + BATCH]))
        self._unwritten.clear()
        self._changed_point_ids.clear()


def _named(by_code: Mapping[str, M], key: str, code: object) -> M:
    if code is None:
        raise BadKeys({key: "This key is required."})
    if (found := by_code.get(str(code))) is None:
        raise BadKeys({key: f"There is no {key} {code!r}, in the book or loaded before."})
    return found
