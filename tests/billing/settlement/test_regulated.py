"""Rate classes, peak hours, reactive energy fed in, the stated maximum and the share exempt from excise."""

from decimal import Decimal

import numpy as np
import pytest
from django.utils import timezone

from billing.contracts.editing import set_terms
from billing.explanations import explain
from billing.models import Blocker, Charge, Line, Rate
from billing.rates.doubts import doubts_about
from billing.rates.files import import_rates, rates_csv
from billing.rates.peak_hours import import_peak_hours
from billing.settlement.lacks import lacks_of, open_months
from curves.files.contents import StatedPower
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.bands import ARERA
from curves.rules.readings import Readings, Source
from portal.imports.stated import Statements, store_stated
from tests.billing.settlement.test_rates import EXCISE, JANUARY, enter, issued, metered
from tests.builders import meter, settle

pytestmark = pytest.mark.django_db
CAPACITY = ("capacity,energy,0.4,peak", "capacity,energy,0.01,other")
F3_QUARTERS = 4 * int((ARERA.bands(JANUARY) == ARERA.names.index("F3")).sum())


def list_hours(*starts):
    import_peak_hours("\n".join(["start", *starts]).encode(), "peak-hours.csv")


def change(contract, **terms):
    set_terms(contract, contract.start_date, contract.plan_terms.first.model_dump() | terms)


def state(contract, kw):
    maximum = StatedPower(contract.point.code, JANUARY.start, Decimal(kw), estimated=False, revision=0)
    store_stated(contract.point, Statements(maxima=[maximum]), None, timezone.now())


def feed(contract, **varh):
    readings = Readings.of(np.array(JANUARY.quarters()), 100_000, **varh)
    store_readings(contract.point, readings, Source.DISTRIBUTOR, timezone.now())


def drafted():
    settle(JANUARY.last_day)
    return sorted(Line.objects.filter(document__sequence=None).values_list("amount_cents", "causes"))


@pytest.mark.parametrize(("rate_class", "asos_cents"), [("", 4), ("val1", 1), ("VAL2", 4)])
def test_a_class_replaces_only_the_rate_of_the_same_name(rate_class, asos_cents):
    enter("name,class", "system,energy,0.04,ASOS,", "system,energy,0.01,ASOS,Val1", "system,energy,0.02,ARIM,")
    metered(rate_class=rate_class)
    assert sorted(issued("system")) == sorted([297_600 * asos_cents, 297_600 * 2])


def test_a_class_counts_from_its_first_day_and_no_later_full_rate_displaces_it():
    rows = ("0.04,2025-01-01,", "0.01,2025-01-11,VAL1", "0.05,2025-01-21,")
    enter("from,class", *(f"system,energy,{row}" for row in rows))
    metered(rate_class="VAL1")
    assert issued("system") == [10 * 9600 * 4, 21 * 9600]
    assert explain(Line.objects.filter(code="system").last()).count("VAL1") == 1


def test_a_class_that_has_run_out_blocks_its_line_instead_of_billing_the_full_rate():
    enter("from,to,class", "system,energy,0.04,2024-01-01,,", "system,energy,0.01,2024-01-01,2024-12-31,VAL1")
    metered(rate_class="VAL1")
    assert issued("system") == []
    assert Blocker.objects.get().lack == "rate"


def test_a_new_class_corrects_the_same_line_and_names_the_terms():
    enter("class", "system,energy,0.04,", "system,energy,0.01,VAL1")
    contract = metered()
    issued("system")
    change(contract, rate_class="VAL1")
    assert drafted() == [(-297_600 * 3, "terms")]


def test_classes_and_hours_raise_no_doubt_and_survive_the_export():
    enter("hours,class", "system,energy,0.04,,", "system,energy,0.001,,VAL1", *(f"{row}," for row in CAPACITY))
    rates = list(Rate.objects.all())
    assert doubts_about([], rates) == []
    assert import_rates(rates_csv(rates).encode(), "rates.csv") == 0
    enter("name", "capacity,energy,0.02,All hours")
    assert len(doubts_about(rates, list(Rate.objects.all()))) == 2


@pytest.mark.parametrize("row", ["capacity,power,1,peak,", "excise,energy,1,peak,", "capacity,energy,1,peak,9"])
def test_hours_suit_only_a_rate_on_energy_without_steps(row):
    with pytest.raises(Refusal, match="does not apply"):
        enter("hours,up_to", row)


def test_peak_hours_and_the_others_are_a_line_each():
    enter("hours", *CAPACITY)
    list_hours("2025-01-01T01:00+01:00", "02/01/2025 00:00", "2025-07-01 12:00")
    metered([400, 900] + [400] * 742)
    assert sorted(issued("capacity")) == [1300 * 40, 742 * 400]
    peak = Line.objects.get(amount_cents=1300 * 40)
    assert str(peak) == "Capacity charges, peak hours"
    assert explain(peak).replace("\xa0", " ") == "1,300 kWh in Terna's peak hours (2 h), at €0.40 per kWh."


def test_a_year_without_a_list_blocks_only_those_lines_until_it_comes():
    enter("hours", *CAPACITY, "system,energy,0.01,")
    list_hours("2024-01-02 17:00")
    metered()
    assert (issued("capacity"), issued("system")) == ([], [297_600])
    assert list(lacks_of(open_months(JANUARY.end), JANUARY.end)) == [("peak_hours", "2025", JANUARY.start)]
    list_hours("2025-01-02 17:00")
    assert drafted() == [(400 * 40, "late"), (743 * 400, "late")]


def test_a_corrected_list_is_the_cause_of_its_corrections():
    enter("hours", *CAPACITY)
    list_hours("2025-01-02 17:00")
    metered()
    issued("capacity")
    list_hours("2025-01-02 17:00", "2025-01-02 18:00")
    assert drafted() == [(-400, "peak_hours"), (400 * 40, "peak_hours")]


def test_reactive_energy_fed_in_is_both_kinds_in_f3():
    enter("note", "reactive_fed,reactive,0.01,")
    contract = metered()
    feed(contract, fed_reactive_varh=1000, capacitive_varh=2000)
    assert issued("reactive_fed") == [3 * F3_QUARTERS]
    assert "capacitive" in explain(Line.objects.get(code="reactive_fed"))
    feed(contract, fed_reactive_varh=1000, capacitive_varh=4000)
    assert drafted() == [(2 * F3_QUARTERS, "readings")]


def test_reactive_energy_fed_in_waits_for_some_reactive_reading():
    enter("note", "reactive_fed,reactive,0.01,")
    contract = metered()
    assert issued("reactive_fed") == []
    assert Blocker.objects.get().figures == {"band": "F3", "quarters": F3_QUARTERS}
    feed(contract, fed_reactive_varh=1000)
    assert issued("reactive_fed") == [F3_QUARTERS]


def test_the_stated_maximum_beats_the_highest_quarter_hour_and_yields_to_the_agreed_power():
    enter("note", "system,power,12,")
    contract = metered([900] + [400] * 743)
    assert issued("system") == [90_000]
    state(contract, 500)
    assert drafted() == [(-40_000, "maximum")]
    assert "distributor" in explain(Charge.objects.get(code="system"))
    issued("system")
    change(contract, billed_power_kw=600)
    assert drafted() == [(10_000, "terms")]


def test_the_exempt_share_comes_off_before_the_steps_and_their_month_limits():
    enter("above,up_to,month_above,month_up_to", *EXCISE)
    contract = metered(2000, excise_exempt_percent=25)
    # Three quarters of 1,488,000 kWh are 1,116,000, which is below the flat amount's limit.
    assert issued("excise") == [250_000, 916_000 * 3 // 4]
    assert "25" in explain(Line.objects.filter(code="excise").first()).split(".")[0]
    change(contract, excise_exempt_percent=0)
    assert drafted() == [(-687_000, "terms"), (482_000, "terms")]


def test_the_exempt_share_leaves_other_rates_and_their_causes_alone():
    enter("note", "system,energy,0.01,")
    contract = metered(excise_exempt_percent=25)
    assert issued("system") == [297_600]
    change(contract, excise_exempt_percent=30)
    meter(contract.point, JANUARY, 401)
    assert (744, "readings") in drafted()
