"""What a preview shows. It is stored with its submission, in the words of the person who asked."""

from datetime import date

from pydantic import BaseModel

from billing.previews.amounts import ContractChange
from billing.rules.money import known_sum
from portal.audit.wording import Change


class ObjectChange(BaseModel):
    kind: str
    name: str
    what: str
    fields: list[Change]


class ComparedLine(BaseModel):
    """An amount is None where it cannot be worked out."""

    name: str = ""
    before_cents: int | None
    after_cents: int | None

    @property
    def cents(self) -> int | None:
        return None if self.before_cents is None or self.after_cents is None else self.after_cents - self.before_cents


class SampleBill(BaseModel):
    title: str
    lines: list[ComparedLine]

    @property
    def total(self) -> ComparedLine:
        return ComparedLine(
            before_cents=known_sum(line.before_cents for line in self.lines),
            after_cents=known_sum(line.after_cents for line in self.lines),
        )


class Effect(BaseModel):
    title: str = ""
    back_url: str = ""
    language: str = ""
    """The form was typed in it, and its numbers and dates must be read in it again."""
    undo: str = ""
    """How the action can be undone, or that it cannot."""
    if_repeated: str = ""
    """What to tell someone who sends the form again."""
    notes: list[str] = []
    """What else it leads to, in whole sentences."""
    told_in_notes: list[str] = []
    """Labels of the models whose changes the notes tell better than rows of fields would."""
    doubts: list[str] = []
    """What is possible but unlikely. The person must say that they have checked each."""
    has_reason: bool = False
    deletes: bool = False
    objects: list[ObjectChange] = []
    more_objects: int = 0
    mailed: list[str] = []
    contracts: list[ContractChange] = []
    samples: list[SampleBill] = []
    blocked_months: dict[int, set[date]] = {}
    """By member: those that lack data with the action and without it, and so may hide some of its effect."""
    done_ids: list[int] = []
    waiting_ids: list[int] = []
    """The contracts whose amounts have been worked out, and those still to do."""
    footprint: str = ""
    """It differs once the same form would do something else than was shown."""
    refusal: list[str] = []
    """Why a job could not finish the preview."""

    def give_up(self, cause: str) -> None:
        self.waiting_ids, self.refusal = [], [cause]

    @property
    def net_cents(self) -> int:
        return sum(contract.cents for contract in self.contracts)

    @property
    def vat_cents(self) -> int:
        return sum(contract.vat_cents for contract in self.contracts)

    @property
    def issued_count(self) -> int:
        return sum(len(contract.corrected_months) for contract in self.contracts)

    @property
    def needs_reason(self) -> bool:
        return not self.has_reason and bool(self.deletes or self.issued_count)
