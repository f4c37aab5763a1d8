"""Bringing a contract's stored rows in line with wanted ones, touching only those that differ."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from operator import attrgetter
from typing import TypeVar

from django.db.models import Model

from billing.models import Contract
from curves.db.derived_rows import Insertion

M = TypeVar("M", bound=Model)
Write = Callable[[], object]
"""A change to the database that has been worked out, and is still to be made."""


def content(row: Model, *leaving_out: str) -> tuple[object, ...]:
    """A row's values without its id, fit to be compared and hashed."""
    return _hashable(attrgetter(*_columns(type(row), leaving_out))(row))


def replacing_rows(model: type[M], contract: Contract, wanted: Sequence[M]) -> list[Write]:
    writes: list[Write] = []
    stored = model._default_manager.filter(contract=contract).order_by().values_list("pk", *_columns(model))
    if obsolete := {_hashable(values): pk for pk, *values in stored}:
        wanted = [row for row in wanted if obsolete.pop(content(row), None) is None]
    if obsolete:
        writes.append(model._default_manager.filter(pk__in=obsolete.values()).delete)
    if wanted:
        writes.append(Insertion(wanted).run)
    return writes


def _hashable(values: Iterable[object]) -> tuple[object, ...]:
    return tuple([frozenset(value.items()) if isinstance(value, dict) else value for value in values])


@cache
def _columns(model: type[Model], leaving_out: tuple[str, ...] = ()) -> list[str]:
    return [field.attname for field in model._meta.fields if not field.primary_key and field.attname not in leaving_out]
