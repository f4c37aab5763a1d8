"""A table as lines of JSON, and back. No model is instantiated, so no default, signal or audit entry alters a row."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import connection, transaction
from django.db.models import Field, Model, TextField
from django.db.models.functions import Cast

from curves.db.bulk import insert_values

ROWS_AT_ONCE = 500
# Carried as the text that is stored, which keeps every digit and tells JSON's null from SQL's.
VERBATIM = ("JSONField", "TextField")


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read sees the same moment, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
        else:
            # `atomic` would take the write lock.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()


def columns_of(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {str(field.column): field for field in model._meta.local_fields if field.concrete}


def dumped_rows(model: type[Model]) -> Iterator[bytes]:
    selected = [
        Cast(field.attname, TextField()) if field.get_internal_type() in VERBATIM else field.attname
        for field in columns_of(model).values()
    ]
    encoder = json.JSONEncoder(separators=(",", ":"), default=_as_text)
    rows = model._base_manager.order_by(model._meta.pk.attname).values_list(*selected)
    for row in rows.iterator(ROWS_AT_ONCE):
        yield f"{encoder.encode(row)}\n".encode()


def load_rows(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    readers = [_reader(columns_of(model)[column]) for column in columns]
    rows = (
        [read(value) if isinstance(value, str) else value for read, value in zip(readers, values, strict=True)]
        for values in map(json.loads, lines)
    )
    insert_values(model._meta.db_table, columns, rows)


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, date | time | Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _reader(field: "Field[Any, Any]") -> Callable[[str], Any]:
    if field.get_internal_type() in VERBATIM:
        return str
    if field.get_internal_type() == "BinaryField":
        return b64decode
    return lambda text: field.get_db_prep_save(field.to_python(text), connection)
