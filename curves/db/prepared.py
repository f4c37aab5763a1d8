"""Kept for programs written against the first release. The project's own code writes its queries in place."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db.models import QuerySet

P = ParamSpec("P")
R = TypeVar("R")


def prepared(build: Callable[P, "QuerySet[Any, R]"]) -> Callable[P, list[R]]:
    """Turn a function that builds a query into one that runs it. No positional argument may be None."""

    @wraps(build)
    def run(*values: P.args, **choices: P.kwargs) -> list[R]:
        if None in values:
            raise ValueError(f"{build.__name__} cannot compare with None. Make that a choice of its own.")
        return list(build(*values, **choices))

    return run
