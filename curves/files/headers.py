"""Finding the columns of a table by their headings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from curves.refusals import Refusal

Columns = Mapping[str, Sequence[str]]
"""Each column's own name, and the other headings that it may have."""
Places = dict[str, list[int]]
"""Where each column that a row names is, counted from 0."""


def squeezed(heading: str) -> str:
    """The same for Up To, up_to and upTo."""
    return "".join(heading.lower().replace("_", "").split())


@dataclass(frozen=True)
class Header:
    """The headings that a kind of table has."""

    columns: Columns
    optional: Sequence[str] = ()
    one_of: Sequence[str] = ()
    """Optional columns, of which at least one must be there."""
    is_ranked: bool = False
    """Then of a column's several headings the first listed counts. Otherwise a table with two is refused."""
    joined: Sequence[str] = ()
    """Ranked columns that take the text under all their headings."""
    is_closed: bool = False
    """Then any other heading is refused, since it may be a misspelt optional one."""
    spelling: Callable[[str], str] = squeezed

    @cached_property
    def required(self) -> list[str]:
        return [column for column in self.columns if column not in (*self.optional, *self.one_of)]

    def places_in(self, cells: list[str]) -> Places | None:
        """None unless the row is this header."""
        # One column tells most rows from a header, which keeps a long table quick.
        if not any(map(self._spellings[self.required[0]].__contains__, map(self.spelling, cells))):
            return None
        places = self._named_in(cells)
        if self._lacking(places):
            return None
        if self.is_ranked:
            return {column: found if column in self.joined else found[:1] for column, found in places.items()}
        if twice := [column for column, found in places.items() if len(found) > 1]:
            raise Refusal(_("There are two columns for %(column)s. Remove one.") % {"column": twice[0]})
        taken = {found[0] for found in places.values()}
        if self.is_closed and (others := [cell for n, cell in enumerate(cells) if cell and n not in taken]):
            cause = _("There is no column “%(heading)s”. The columns are %(columns)s.")
            raise Refusal(cause % {"heading": others[0][:40], "columns": ", ".join(self.columns)})
        return places

    def lacking_in(self, cells: list[str]) -> list[str]:
        return self._lacking(self._named_in(cells))

    def _lacking(self, places: Places) -> list[str]:
        lacks_choice = self.one_of and places.keys().isdisjoint(self.one_of)
        lacking = [column for column in self.required if column not in places]
        return [*lacking, " / ".join(self.one_of)] if lacks_choice else lacking

    def _named_in(self, cells: list[str]) -> Places:
        headings = list(map(self.spelling, cells))
        places = {}
        for column, spellings in self._spellings.items():
            if self.is_ranked:
                found = [headings.index(each) for each in spellings if each in headings]
            else:
                found = [n for n, heading in enumerate(headings) if heading in spellings]
            if found:
                places[column] = found
        return places

    @cached_property
    def _spellings(self) -> dict[str, dict[str, None]]:
        return {own: dict.fromkeys(map(self.spelling, (own, *others))) for own, others in self.columns.items()}
