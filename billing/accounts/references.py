"""Finding documents and members in what a payer wrote."""

import re
from collections import defaultdict
from collections.abc import Iterable

from django.utils.translation import gettext as _

from billing.models import Document
from curves.models import Member
from curves.refusals import Refusal

# As printed, 2025/00012, or with a dash, or without the zeros. 2025/03 and 2025/03/10 are dates.
NUMBER = re.compile(r"(?<!\d)(20\d\d)(?:\s?[/-]\s?(\d{5,7})|/(\d{3,4}|1[3-9]|[2-9]\d))(?!\d|/\d\d?\b)", re.ASCII)
WORD = re.compile(r"\w+(?:-\w+)*")
VAT_NUMBER = re.compile(r"(?:IT)? ?(\d{7,11})", re.ASCII)


class NamedDocuments:
    """The issued documents that some references name, fetched at once."""

    def __init__(self, references: Iterable[str]) -> None:
        numbers = [number for reference in references for number in _numbers_in(reference)]
        found = Document.objects.filter(
            year__in={year for year, _sequence in numbers}, sequence__in={sequence for _year, sequence in numbers}
        )
        self._by_number = {(each.year, each.sequence): each for each in found.defer("particulars")}

    def named_in(self, reference: str) -> list[Document]:
        """Invoices before credit notes, and the oldest first."""
        named = [self._by_number[number] for number in sorted(_numbers_in(reference)) if number in self._by_number]
        return sorted(named, key=lambda document: document.total_cents < 0)


class Payers:
    def __init__(self) -> None:
        self._by_key: defaultdict[str, set[int]] = defaultdict(set)
        for pk, code, vat_number in Member.objects.order_by().values_list("pk", "code", "vat_number"):
            self._by_key[code.upper()].add(pk)
            self._by_key[vat_number].add(pk)

    def identify(self, named: list[Document], cells: Iterable[str], reference: str) -> int:
        """The member's id: by its documents, else by the cells that give its code or VAT number, else by such words."""
        stated = [self._stated(cell) for cell in cells if cell]
        clues = [{document.member_id} for document in named] + stated
        # A short number in a reference is more likely a date or an amount than a member's code.
        words = (word for word in WORD.findall(reference) if not word.isdigit() or len(word) == 11)
        clues = clues or [found for word in words if (found := self._known_as(word))]
        if not clues:
            raise Refusal(_("No member was recognised. Add a document number, a member code or a VAT number."))
        if len(agreed := set.intersection(*clues)) != 1:
            raise Refusal(_("This row points to more than one member. Correct it, or split it."))
        return agreed.pop()

    def _stated(self, cell: str) -> set[int]:
        if found := self._known_as(cell):
            return found
        raise Refusal(_("No member has the code or VAT number “%(value)s”.") % {"value": cell[:40]})

    def _known_as(self, text: str) -> set[int]:
        key = text.upper()
        if key not in self._by_key and (match := VAT_NUMBER.fullmatch(key)):
            # A spreadsheet drops a VAT number's leading zeros.
            key = match[1].zfill(11)
        return self._by_key.get(key, set())


def _numbers_in(reference: str) -> set[tuple[int, int]]:
    return {(int(year), int(padded or bare)) for year, padded, bare in NUMBER.findall(reference)}
