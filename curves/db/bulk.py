"""Inserting many rows in each database's quickest way. The audit trail does not see them."""

from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from typing import Any

from django.db import connection

ROWS_AT_ONCE = 1000


def insert_values(table: str, columns: Collection[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values must be ready for the database, as from `get_db_prep_save`."""
    quoted, rows = connection.ops.quote_name, iter(rows)
    target = f"{quoted(table)} ({', '.join(map(quoted, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            while batch := list(islice(rows, ROWS_AT_ONCE)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", batch)
