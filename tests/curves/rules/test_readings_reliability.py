from datetime import date

from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Quality, Readings, Record, Source, resolve
from tests.builders import rome

DAY = Period.day_of(date(2025, 3, 4))
NEXT_DAY, MONTH_END = rome("2025-03-05"), rome("2025-03-31")


def arriving(at, quarters, source=Source.TELEMETRY, quality=Quality.MEASURED):
    readings = Readings.of([first_quarter(DAY.start) + each for each in quarters], 100, quality=quality)
    record = Record.unstored(readings, source)
    record.available_s[:] = at.timestamp()
    return record


def test_an_hour_with_one_quarter_missing_or_estimated_is_not_reliable():
    measured = arriving(NEXT_DAY, [0, 1, 2, 4, 5, 6, 8, 9, 10, 11])
    estimated = arriving(NEXT_DAY, [7], quality=Quality.ESTIMATED)
    assert resolve(Record.joined([measured, estimated]), DAY).reliable_hours(NEXT_DAY) == 1


def test_an_hour_stays_reliable_since_its_first_measurement_when_the_distributors_replaces_it():
    record = Record.joined([arriving(NEXT_DAY, range(4)), arriving(MONTH_END, range(4), Source.DISTRIBUTOR)])
    assert resolve(record, DAY).reliable_hours(NEXT_DAY) == 1
