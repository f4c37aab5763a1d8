from datetime import date

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone, translation

from billing.previews.flags import flags_of
from billing.settlement.facts import facts_of
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Readings, Source
from tests.builders import make_contract, meter

pytestmark = pytest.mark.django_db

JANUARY = Period.month_of(date(2025, 1, 1))


def raised(contract):
    with translation.override("en"):
        flags = flags_of(contract, facts_of(contract, JANUARY.last_day), JANUARY)
    return {flag.title: flag.text for flag in flags if flag.raised}


@pytest.mark.parametrize(("kwh", "short"), [(500, False), (499, True)])
def test_the_minimum_take_is_half_the_expected_energy_by_days(kwh, short):
    contract = make_contract(expected_mwh=8760)
    meter(contract.point, JANUARY, kwh)
    assert ("Minimum take" in raised(contract)) == short


def test_missing_readings_are_not_taken_for_a_shortfall():
    contract = make_contract(expected_mwh=8760)
    meter(contract.point, JANUARY, 500, skip=[3])
    assert not raised(contract)


def test_each_band_has_its_own_power_or_else_the_maximum():
    contract = make_contract(band_power_kw={"F2": 900})
    meter(contract.point, JANUARY, 1000)
    assert list(raised(contract)) == ["Power in band F2"]
    meter(contract.point, Period.day_of(JANUARY.start), 1001)
    assert "1,001 kW" in raised(contract)["Power in band F3"]


@pytest.mark.parametrize(
    ("reactive_varh", "fed_varh", "titles"),
    [(48_432, 0, []), (48_433, 0, ["Monthly power factor"]), (0, 1, ["Reactive energy fed in"])],
)
def test_reactive_energy_is_flagged_from_its_limits(reactive_varh, fed_varh, titles):
    """A power factor of 0.9 is 48.4322 % as much reactive energy as active."""
    contract = make_contract()
    quarters = first_quarter(JANUARY.start) + np.arange(96)
    readings = Readings.of(quarters, 100_000, reactive_varh=reactive_varh, fed_reactive_varh=fed_varh)
    store_readings(contract.point, readings, Source.DISTRIBUTOR, timezone.now())
    assert list(raised(contract)) == titles


def test_staff_see_only_raised_flags_on_the_contract(client, staff):
    contract = make_contract(band_power_kw={"F2": 900})
    meter(contract.point, JANUARY, 1000)
    client.force_login(staff)
    page = client.get(reverse("admin:billing_contract_change", args=[contract.pk]))
    assert "Power in band F2" in page.text
    assert "Power in band F1" not in page.text
