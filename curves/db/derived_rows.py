"""Making and storing many small rows that can be worked out again. The audit trail does not see them."""

import json
from collections.abc import Sequence
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

from django.db import connection
from django.db.models import CharField, Field, IntegerField, JSONField, Model
from django.db.models.base import ModelState

from curves.db.bulk import insert_values

M = TypeVar("M", bound=Model)


def new_row(model: type[M], **columns: Any) -> M:
    """An unsaved instance, filled in as unpickling does, which is five times faster than `model(**columns)`.

    Name a relation by its id. Columns with a callable default must be given.
    """
    row = model.__new__(model)
    vars(row).update(_defaults(model), **columns)
    if vars(row).keys() != _names(model):
        raise TypeError(f"{model.__name__} lacks or does not know {sorted(vars(row).keys() ^ _names(model))}.")
    row._state = ModelState()
    return row


class Insertion:
    """Like `bulk_create` for some rows of one model, but it gives them no ids and calls no `pre_save`.

    `bulk_create` compiles SQL for every single value, which took longer than working the values out. Here they are
    made ready at once, so that little is left to do under a lock.
    """

    def __init__(self, rows: Sequence[Model]) -> None:
        self.meta = rows[0]._meta
        fields = (field for field in self.meta.fields if field is not self.meta.auto_field)
        self.columns = {str(field.column): _prepared_column(field, rows) for field in fields}

    def run(self, **late_ids: list[int]) -> None:
        """`late_ids` fills columns that refer to rows stored meanwhile."""
        columns = self.columns | late_ids
        insert_values(self.meta.db_table, columns, zip(*columns.values(), strict=True))


def insert_rows(rows: Sequence[Model]) -> None:
    if rows:
        Insertion(rows).run()


def _prepared_column(field: "Field[Any, Any]", rows: Sequence[Model]) -> list[Any]:
    column = list(map(attrgetter(field.attname), rows))
    if isinstance(field, JSONField):
        encode = (field.encoder or json.JSONEncoder)().encode
        return [None if value is None else encode(value) for value in column]
    types = set(map(type, column))
    if (isinstance(field, IntegerField) and types == {int}) or (isinstance(field, CharField) and types == {str}):
        return column
    prepared = {value: field.get_db_prep_save(value, connection) for value in set(column)}
    return [prepared[value] for value in column]


@cache
def _defaults(model: type[Model]) -> dict[str, Any]:
    fixed = (field for field in model._meta.fields if not (field.has_default() and callable(field.default)))
    return {field.attname: field.get_default() for field in fixed}


@cache
def _names(model: type[Model]) -> set[str]:
    return {field.attname for field in model._meta.fields}
