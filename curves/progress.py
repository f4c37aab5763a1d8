"""How long work shows how far it is, without knowing who is watching."""

from collections.abc import Callable, Iterable
from typing import Any

Progress = Callable[[Iterable[Any], str], Iterable[Any]]
"""Takes the items and what is being done to them, and gives them back one by one."""


def unwatched(items: Iterable[Any], description: str) -> Iterable[Any]:
    return items
