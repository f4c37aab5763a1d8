"""When things happen in the demo, counted from the day it was first run."""

from dataclasses import dataclass
from datetime import date, datetime, time

from curves.rules.clock import DAY, ROME, WEEK, Ints, Mask, Period, add_months, monday_of, quarter_of
from portal.demo.factories import Factory, Trait


def at(day: date, hour: int, minute: int = 0, second: int = 0) -> datetime:
    return datetime.combine(day, time(hour, minute, second), ROME)


@dataclass(frozen=True)
class Outage:
    start_at: datetime
    end_at: datetime
    fetched_at: datetime | None = None
    """When the missing telemetry turns up. If it never does, the distributor estimates those hours."""

    def covers(self, quarter: Ints) -> Mask:
        return (quarter >= quarter_of(self.start_at)) & (quarter < quarter_of(self.end_at))


@dataclass(frozen=True)
class Story:
    first_run_date: date

    @property
    def telemetry_start_date(self) -> date:
        return self._month(-1)

    def contracts(self, factory: Factory) -> list[Period]:
        if factory.trait == Trait.NEWCOMER:
            return [Period(self._month(-1), self._month(11))]
        return [Period(self._month(-15), self._month(-3)), Period(self._month(-3), self._month(9))]

    def supplied(self, factory: Factory) -> Period:
        contracts = self.contracts(factory)
        return Period(contracts[0].start, contracts[-1].end)

    def outages(self, factory: Factory) -> list[Outage]:
        monday = monday_of(self.first_run_date)
        if factory.trait == Trait.PAST_OUTAGE:
            tuesday = monday - 10 * WEEK + DAY
            return [Outage(at(tuesday, 9), at(tuesday + 3 * DAY, 11))]
        if factory.trait == Trait.FAULTY_MODEM:
            # Every week, so that there is a gap to see and a Friday deadline ahead whenever someone looks.
            weeks = Period(monday - 2 * WEEK, self.supplied(factory).end).weeks()
            return [
                Outage(at(week.start + DAY, 14), at(week.start + 2 * DAY, 12), at(week.start + WEEK + 4 * DAY, 9))
                for week in weeks
            ]
        return []

    def published_at(self, factory: Factory, month: Period) -> datetime:
        """When the distributor's readings of a month arrive: for a faulty modem, only after its last gap has closed."""
        return at(month.end.replace(day=10 if factory.trait == Trait.FAULTY_MODEM else 4), 10)

    def _month(self, offset: int) -> date:
        return add_months(self.first_run_date.replace(day=1), offset)
