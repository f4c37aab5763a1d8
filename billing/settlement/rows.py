"""Bringing stored rows in line with wanted ones, touching only those that differ."""

from collections.abc import Iterable
from functools import cache
from typing import TypeVar

from django.db.models import Model, QuerySet

M = TypeVar("M", bound=Model)


def content(row: Model, *leaving_out: str) -> tuple[object, ...]:
    """A row's values without its id, fit to be compared and hashed."""
    values = (getattr(row, column) for column in _columns(type(row)) if column not in leaving_out)
    return tuple(frozenset(value.items()) if isinstance(value, dict) else value for value in values)


def replace_rows(stored: QuerySet[M], wanted: Iterable[M]) -> None:
    obsolete = {content(row): row.pk for row in stored}
    new = [row for row in wanted if obsolete.pop(content(row), None) is None]
    stored.filter(pk__in=obsolete.values()).delete()
    stored.bulk_create(new)


@cache
def _columns(model: type[Model]) -> list[str]:
    return [field.attname for field in model._meta.fields if not field.primary_key]
