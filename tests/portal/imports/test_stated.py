from datetime import date
from itertools import permutations

import pytest
from django.utils import timezone

from curves.models import Import
from curves.readings.stated import stated_maxima
from curves.readings.totals import read_totals
from curves.rules.clock import Period
from portal.imports.batches import withdraw
from tests.builders import make_point
from tests.portal.imports.flows import CODE, DATE, curve, day_kwh, flow, register

FEBRUARY = Period.month_of(date(2025, 2, 1))
OPENING = flow(register(CODE, date(2025, 1, 31), 1000), kind="PNO")
ESTIMATE = flow(register(CODE, FEBRUARY.last_day, 1500, "S"), kind="PNO")
MEASUREMENT = flow(register(CODE, FEBRUARY.last_day, 1100), kind="PNO")


@pytest.mark.parametrize("files", list(permutations([OPENING, ESTIMATE, MEASUREMENT])), ids=range(6))
def test_band_totals_are_the_rise_between_deliveries_in_any_order(run, files):
    point = make_point(code=CODE, meter="bands")
    for data in files:
        run(data)
    assert read_totals(point, FEBRUARY).by_band(FEBRUARY) == {"F1": 100, "F2": 200, "F3": 300}


def test_withdrawing_a_measurement_brings_back_its_estimate(run, staff):
    point = make_point(code=CODE, meter="single")
    for data in (OPENING, ESTIMATE, MEASUREMENT):
        run(data)
    withdraw(Import.objects.first(), reason="Wrong meter", by=staff, now=timezone.now())
    assert sum(read_totals(point, FEBRUARY).by_band(FEBRUARY).values()) == 500 * (1 + 2 + 3)


@pytest.mark.parametrize("step", [1, -1])
def test_a_corrected_maximum_stands_in_either_order_until_it_is_withdrawn(run, staff, step):
    point, month = make_point(code=CODE), Period.month_of(DATE)
    original = flow(curve(CODE, 4, stated="<PotMax>90,000</PotMax>"))
    correction = flow(curve(CODE, 5, stated="<PotMax>70,000</PotMax>"), kind="RFO2G")
    for data in [original, correction][::step]:
        run(data)
    assert stated_maxima(point, month) == {month.start: 70}
    withdraw(Import.objects.order_by("-pk")[::step][0], reason="Wrong", by=staff, now=timezone.now())
    assert stated_maxima(point, month) == {month.start: 90}


@pytest.mark.parametrize(("stored", "written"), [(CODE + "7", CODE), (CODE, CODE + "7")])
def test_a_fifteenth_character_names_the_same_point(run, stored, written):
    point = make_point(code=stored)
    run(flow(curve(written, 4)))
    assert day_kwh(point) == 4 * 96
