from datetime import date

import pytest
import time_machine
from django.urls import reverse

from curves.planning.plan import week_plan
from tests import builders

WEEK = date(2025, 3, 10)


@pytest.fixture(autouse=True)
def _thursday():
    with time_machine.travel(builders.rome("2025-03-06 09:00")):
        yield


def url(page, point):
    return reverse(f"admin:curves_supplypoint_{page}", args=[point.pk])


def pasted(first="300"):
    return "\r\n".join("\t".join([first if day == 0 else "300", *["300"] * 23]) for day in range(7))


def test_a_pasted_curve_counts_after_the_deadline(office, staff, point):
    office.post(url("enter_curve", point), {"week": WEEK, "values_wh": pasted("12.5"), "reason": "By PEC"})
    curve = week_plan(point, WEEK).curve
    assert (curve.values_wh.tolist(), curve.author, curve.reason) == ([12_500] + [300_000] * 167, staff, "By PEC")


def test_a_curve_above_the_pm_is_refused_and_kept_on_the_page(office, point):
    response = office.post(url("enter_curve", point), {"week": WEEK, "values_wh": pasted("1001"), "reason": "By PEC"})
    assert "above the maximum" in response.text
    assert pasted("1001") in response.text
    assert point.curves.count() == 1


def test_the_first_typical_curve_is_proposed_from_the_contracts_start(office):
    point = builders.make_contract(typical_kwh=None).point
    assert 'value="2025-01-01"' in office.get(url("enter_typical_curve", point)).text
    office.post(url("enter_typical_curve", point), {"start_date": "2025-01-01", "values_wh": pasted()})
    assert week_plan(point, WEEK).values_wh.sum() == 168 * 300_000
