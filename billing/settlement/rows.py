"""Bringing stored rows in line with wanted ones, touching only those that differ."""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import attrgetter
from typing import TypeVar

from django.db.models import Model, QuerySet

from curves.derived_rows import insert_rows

M = TypeVar("M", bound=Model)


def content(row: Model, *leaving_out: str) -> tuple[object, ...]:
    """A row's values without its id, fit to be compared and hashed."""
    return _hashable(attrgetter(*_columns(type(row), leaving_out))(row))


def replace_rows(stored: QuerySet[M], wanted: Sequence[M]) -> None:
    if obsolete := {_hashable(values): pk for pk, *values in stored.values_list("pk", *_columns(stored.model))}:
        wanted = [row for row in wanted if obsolete.pop(content(row), None) is None]
    if obsolete:
        stored.filter(pk__in=obsolete.values()).delete()
    insert_rows(wanted)


def _hashable(values: Iterable[object]) -> tuple[object, ...]:
    return tuple([frozenset(value.items()) if isinstance(value, dict) else value for value in values])


@cache
def _columns(model: type[Model], leaving_out: tuple[str, ...] = ()) -> list[str]:
    return [field.attname for field in model._meta.fields if not field.primary_key and field.attname not in leaving_out]
