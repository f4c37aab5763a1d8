"""Queries that are compiled once and run many times.

Django takes ten times longer to build and compile a small query than the database takes to answer it, and a settlement
makes some thirty for each contract. Only the SQL is kept, never a result.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from django.db import connections
from django.db.models import QuerySet, Value, query

P = ParamSpec("P")
R = TypeVar("R")


def prepared(build: Callable[P, "QuerySet[Any, R]"]) -> Callable[P, list[R]]:
    """Turn a function that builds a query, of models or of tuples, into one that runs it.

    Positional arguments are its parameters: ids, dates or texts, never None, which `build` may only hand to lookups.
    Keyword arguments choose between queries, and each choice is compiled on its own.
    """
    compiled: dict[Hashable, _Compiled] = {}

    @wraps(build)
    def run(*values: Any, **choices: Any) -> list[Any]:
        if None in values:
            raise ValueError(f"{build.__name__} cannot compare with None. Make that a choice of its own.")
        if (key := tuple(choices.items())) not in compiled:
            slots = [_Slot(value, place) for place, value in enumerate(values)]
            compiled[key] = _Compiled(cast(Any, build)(*slots, **choices))
        return compiled[key].run(values)

    return run


class _Slot(Value):
    """Stands in the compiled parameters for a positional argument, whose first value gives it its type."""

    def __init__(self, example: object, place: int) -> None:
        super().__init__(example)
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]


class _Compiled:
    def __init__(self, queryset: QuerySet[Any]) -> None:
        self.alias, self.model = queryset.db, queryset.model
        self.compiler: Any = queryset.query.get_compiler(self.alias)
        self.sql, self.parameters = self.compiler.as_sql()
        select, of_model = self.compiler.select, self.compiler.klass_info
        self.converters = self.compiler.get_converters([column for column, _, _ in select])
        self.gives_models = queryset._iterable_class is query.ModelIterable
        if self.gives_models:
            self.names = [select[place][0].target.attname for place in of_model["select_fields"]]
            self.populators = query.get_related_populators(of_model, select, self.alias)  # type: ignore[attr-defined]

    def run(self, values: Sequence[object]) -> list[Any]:
        connection = connections[self.alias]
        parameters = [
            each.output_field.get_db_prep_value(values[each.place], connection) if isinstance(each, _Slot) else each
            for each in self.parameters
        ]
        with connection.cursor() as cursor:
            cursor.execute(self.sql, parameters)
            rows = cursor.fetchall()
        if self.converters:
            rows = self.compiler.apply_converters(rows, self.converters)
        return list(map(self._instance if self.gives_models else tuple, rows))

    def _instance(self, row: Sequence[object]) -> object:
        instance = self.model.from_db(self.alias, self.names, row[: len(self.names)])
        for populator in self.populators:
            populator.populate(row, instance)
        return instance
