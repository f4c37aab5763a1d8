"""A period as a row of a table, with every text worked out once."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from billing.rules.bonuses import Bonus
from curves.wording import euros
from portal.member.bonuses.sheet import Entry

NOTHING = "–"


@dataclass(frozen=True)
class Earned:
    amount: str
    tier: str
    pips: str


@dataclass(frozen=True)
class Row:
    entry: Entry
    deviating_hours: str = NOTHING
    irregularity: str = NOTHING
    programming: Earned | None = None
    regularity: Earned | None = None


def row_of(entry: Entry) -> Row:
    result = entry.result
    if not result.tally.hours:
        return Row(entry)
    return Row(entry, str(result.tally.deviating_hours), entry.irregularity, *map(_earned, result.bonuses))


def _earned(bonus: Bonus) -> Earned | None:
    if not (steps := len(bonus.steps)):
        return None
    if (tier := bonus.tier) is None:
        return Earned(euros(bonus.earned_cents), _("No tier"), "○" * steps)
    return Earned(euros(bonus.earned_cents), f"{_('Tier')} {tier + 1}", "●" * (steps - tier) + "○" * tier)
