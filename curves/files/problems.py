"""Everything wrong with some files, gathered so that it can be reported at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from curves.refusals import Refusal

MOST_SHOWN = 50


@dataclass
class Problems:
    found: list[str] = field(default_factory=list)

    def add(self, file: str, line: int | None, cause: str) -> None:
        where = _("%(file)s, line %(line)s") % {"file": file, "line": line} if line else file
        self.found.append(f"{where}: {cause}")

    @contextmanager
    def at(self, file: str, line: int | None = None) -> Iterator[None]:
        """Note a refusal raised inside, and go on after the block."""
        try:
            yield
        except Refusal as refusal:
            for cause in refusal.causes:
                self.add(file, line, cause)

    def refuse_if_any(self) -> None:
        if more := self.found[MOST_SHOWN:]:
            raise Refusal(*self.found[:MOST_SHOWN], _("There are %(count)s more problems.") % {"count": len(more)})
        if self.found:
            raise Refusal(*self.found)
