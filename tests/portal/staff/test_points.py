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


def pasted(first="300", separator="\t", days=7):
    return "\r\n".join(separator.join([first if day == 0 else "300", *["300"] * 23]) for day in range(days))


def test_a_point_with_a_contract_keeps_its_member(office, point):
    owner = point.member
    office.post(url("change", point), {"code": point.code, "name": "Foundry", "member": builders.make_member().pk})
    point.refresh_from_db()
    assert (point.name, point.member) == ("Foundry", owner)


@pytest.mark.parametrize(("first", "separator"), [("12,5", "\t"), ("12.5", " "), ("12.500", ";")])
def test_a_pasted_curve_counts_after_the_deadline(office, staff, point, first, separator):
    office.post(url("enter_curve", point), {"week": WEEK, "values_wh": pasted(first, separator), "reason": "By PEC"})
    curve = week_plan(point, WEEK).curve
    assert (curve.values_wh.tolist(), curve.author, curve.reason) == ([12_500] + [300_000] * 167, staff, "By PEC")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (pasted(days=6), "Rows found: 6"),
        (pasted("1\t2"), "Monday needs 24 values"),
        (pasted(""), "Monday 00:00: “” is not a number"),
        (pasted("NaN"), "is not a number"),
        (pasted("1,000"), "could be read two ways"),
        (pasted("-1"), "cannot be negative"),
        (pasted("1001"), "above the maximum"),
    ],
    ids=range(7),
)
def test_a_bad_curve_is_refused_with_its_cause_and_kept_on_the_page(office, point, text, cause):
    response = office.post(url("enter_curve", point), {"week": WEEK, "values_wh": text, "reason": "By PEC"})
    assert cause in response.text
    assert text in response.text
    assert point.curves.count() == 1


def test_the_first_typical_curve_is_proposed_from_the_contracts_start(office):
    point = builders.make_contract(typical_kwh=None).point
    assert 'value="2025-01-01"' in office.get(url("enter_typical_curve", point)).text
    office.post(url("enter_typical_curve", point), {"start_date": "2025-01-01", "values_wh": pasted()})
    assert week_plan(point, WEEK).values_wh.sum() == 168 * 300_000


def test_a_deadline_is_extended_on_the_italian_clock(office, point):
    office.post(url("extend_deadline", point), {"week": WEEK, "until_at": "2025-03-08T10:00", "reason": "Outage"})
    assert point.extensions.get().until_at == builders.rome("2025-03-08 10:00")


def test_an_extension_into_the_week_is_refused(office, point):
    typed = {"week": WEEK, "until_at": "2025-03-11T10:00", "reason": "Outage"}
    assert "cannot go past the start" in office.post(url("extend_deadline", point), typed).text
    assert not point.extensions.exists()
