"""Settling 100 point-years into drafts, sweeping them unchanged, and settling one corrected day."""

import io
import re
from datetime import date

from django.core.management import call_command
from django.utils import timezone

from billing.models import Blocker, Document
from curves.models import SupplyPoint
from curves.readings.series import read_record
from curves.readings.store import store_readings
from curves.rules.clock import Period
from curves.rules.readings import Readings, Source
from portal.management.commands.settle import Command
from tests.benchmarks.bench import POINT_YEARS
from tests.benchmarks.generated import GROUPED, YEAR, point_code
from tests.benchmarks.measuring import Figure, measured

CORRECTED = Period.day_of(date(2025, 6, 10))


def figures(bench):
    parse_s = bench.bare_parse_s
    with bench.installation() as installation:
        installation.run("load", bench.book())
        first = measured(installation, settle)
        assert first.result == POINT_YEARS
        assert measured(installation, invoices_and_blockers).result == (12 * POINT_YEARS, 0)
        yield Figure("Settle 100 point-years", first.seconds / parse_s, "× the parse", 6, _detail(first, parse_s))

        sweep = measured(installation, settle)
        yield Figure("Sweep with nothing changed", sweep.result, "contracts", 0, _detail(sweep, parse_s))

        for name, number, most in (("alone", 1, 1), (f"in a pool of {len(GROUPED)}", GROUPED[0], len(GROUPED))):
            measured(installation, correct_a_day, number)
            again = measured(installation, settle)
            assert again.result
            yield Figure(f"One corrected day, {name}", again.result, "contracts", most, _detail(again, parse_s))


def _detail(step, parse_s):
    return f"{step.seconds:.2f} s, against a parse of {parse_s:.2f} s"


def settle():
    """How many contracts the command settled."""
    said = io.StringIO()
    call_command(Command(), through=YEAR.last_day, stderr=said)
    return int(re.search(r"Contracts settled through \S+: (\d+)", said.getvalue())[1])


def invoices_and_blockers():
    return Document.objects.drafts().filter(kind=Document.Kind.INVOICE).count(), Blocker.objects.count()


def correct_a_day(number):
    point = SupplyPoint.objects.get(code=point_code(number))
    known = read_record(point, CORRECTED)
    store_readings(point, Readings.of(known.quarter, known.energy_wh + 1000), Source.DISTRIBUTOR, timezone.now())
