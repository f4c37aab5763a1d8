"""Everything wrong with some files, gathered so that it can be reported at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from curves.refusals import Refusal

MOST_SHOWN = 50


def place(file: str, line: int | None = None, column: str | int | None = None) -> str:
    """Where something is, for a message. A column goes by its heading, or by its number from 1."""
    known = {"file": file, "line": line, "column": column}
    if line and column:
        return _("%(file)s, line %(line)s, column %(column)s") % known
    return _("%(file)s, line %(line)s") % known if line else file


def naming(file: str, refusal: Refusal) -> list[str]:
    """Its causes, each of which then says which file it is about."""
    return [cause if file in cause else f"{file}: {cause}" for cause in refusal.causes]


@dataclass
class Problems:
    found: list[str] = field(default_factory=list)

    def add(self, file: str, line: int | None, cause: str, column: str | int | None = None) -> None:
        self.found.append(f"{place(file, line, column)}: {cause}")

    @contextmanager
    def at(self, file: str, line: int | None = None, column: str | int | None = None) -> Iterator[None]:
        """Note a refusal raised inside, and go on after the block."""
        try:
            yield
        except Refusal as refusal:
            self.found += naming(place(file, line, column), refusal)

    def refuse_if_any(self) -> None:
        if more := self.found[MOST_SHOWN:]:
            raise Refusal(*self.found[:MOST_SHOWN], _("There are %(count)s more problems.") % {"count": len(more)})
        if self.found:
            raise Refusal(*self.found)
