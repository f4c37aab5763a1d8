"""What ten times the points, or ten times the history, costs to load from one file and to settle."""

from datetime import date

from django.utils import timezone

from billing.settlement.settle import settle_all
from curves.rules.clock import Period
from tests.benchmarks.generated import YEAR
from tests.benchmarks.loading import load
from tests.benchmarks.measuring import Figure, measured

POINTS = 10
DECADE = Period(date(YEAR.end.year - 10, 1, 1), YEAR.end)


def figures(bench):
    small = _costs(bench, POINTS, YEAR)
    for what, points, period in (("points", 10 * POINTS, YEAR), ("history", POINTS, DECADE)):
        for step, large in _costs(bench, points, period).items():
            name, base = f"{step}, ten times the {what}", small[step]
            seconds, memory = (
                f"{base.seconds:.2f} to {large.seconds:.2f} s",
                f"{base.peak_mb:.0f} to {large.peak_mb:.0f} MB",
            )
            yield Figure(name, large.seconds / base.seconds, "× the time", 12, seconds)
            yield Figure(name, large.peak_mb / base.peak_mb, "× the memory", 2, memory)


def _costs(bench, points, period):
    with bench.installation() as installation:
        loaded = measured(installation, load, bench.book(points, period))
        settled = measured(installation, settle, period.last_day)
    assert (loaded.result["quarter-hours"], settled.result) == (points * period.hour_count * 4, points)
    return {"Load": loaded, "Settle": settled}


def settle(through):
    """In one process, so that small and large books are settled alike and all the memory is counted."""
    return settle_all(through, timezone.now())
