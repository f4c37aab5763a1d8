"""What one settlement reads about its contract, so that each step shares it and nothing is read twice."""

from datetime import date, datetime
from functools import cached_property
from operator import attrgetter

from billing.bonuses.standing import scoring_from
from billing.models import Contract
from billing.rules.bonuses import Scoring
from billing.settlement.facts import facts_from, other_contracts
from billing.settlement.stored_documents import WithLines, stored_documents
from curves.planning.deadlines import AtHand, verdicts
from curves.planning.plan import hourly_curve
from curves.readings.series import read_series
from curves.rules.clock import Ints, Period
from curves.rules.deadlines import tested_week
from curves.rules.deviations import compare


class Dossier:
    def __init__(self, contract: Contract, through: date, now: datetime) -> None:
        self.contract, self.through, self.now = contract, through, now
        others = other_contracts(contract)
        days = contract.period & Period.through(contract.start_date, through)
        # The first deadlines are tested on weeks before the contract's first.
        readings = read_series(contract.point, Period(tested_week(days.start).start, days.end))
        self.at_hand = AtHand(sorted([contract, *others], key=attrgetter("start_date")), readings)
        self.facts = facts_from(contract, readings[days], others)

    @cached_property
    def documents(self) -> list[WithLines]:
        return stored_documents(self.contract)

    @cached_property
    def curve_wh(self) -> Ints:
        """Raises `NoCurve`."""
        return hourly_curve(self.contract.point, self.facts.series.period)

    def scoring(self) -> Scoring:
        """Raises `NoCurve`."""
        series, terms = self.facts.series, self.facts.terms
        by_week = verdicts(self.contract.point, series.period, self.now, self.at_hand)
        return scoring_from(self.contract, terms, compare(series, self.curve_wh, terms), by_week)
