"""Each workbook is read back twice: for its cached values, and through a spreadsheet engine that calculates it."""

from datetime import date
from io import BytesIO

import ironcalc
import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from billing.documents.workbook import statement_workbook
from billing.models import Statement
from curves.rules.clock import Period
from curves.rules.readings import Quality, Source
from tests.billing.settlement.test_rates import enter, metered
from tests.billing.settlement.test_regulated import CAPACITY, list_hours
from tests.builders import make_contract, make_member, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY, FEBRUARY = Period.month_of(date(2025, 1, 1)), Period.month_of(date(2025, 2, 1))
SUMMARY, DOCUMENTS, BONUSES, HOURS = range(4)


class Companion:
    def __init__(self, content, path):
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        self.names = book.sheet_names
        self.sheets = [book.get_sheet_by_name(name).to_python() for name in self.names]
        path.write_bytes(content)
        self.engine = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.engine.evaluate()
        self.text = " ".join(row[0] for row in self.sheets[SUMMARY])
        self.total_row = next(n for n, row in enumerate(self.sheets[SUMMARY], 1) if row[0] in ("Total", "Totale"))

    @property
    def totals(self):
        """Recomputed, issued and their difference, as the engine has them."""
        return [self.engine.get_cell_value(SUMMARY, self.total_row, column) for column in (3, 4, 5)]

    @property
    def differences(self):
        return {row[10] for row in self.sheets[DOCUMENTS][1:]} - {""}

    def assert_cached_values_are_what_the_formulas_give(self):
        for sheet, rows in enumerate(self.sheets):
            for row, cells in enumerate(rows, 1):
                for column, cached in enumerate(cells, 1):
                    if isinstance(cached, float):
                        assert abs(self.engine.get_cell_value(sheet, row, column) - cached) < 1e-7, (sheet, row, column)


@pytest.fixture
def companion(tmp_path):
    def read(month=JANUARY):
        content = statement_workbook(Statement.objects.get(month=month.start))
        found = Companion(content, tmp_path / "companion.xlsx")
        found.assert_cached_values_are_what_the_formulas_give()
        return found

    return read


def supplied(member=None, **terms):
    return make_contract(make_point(member or make_member(language="en")), **terms).point


def issue(month):
    settle(month.last_day, issue=True, now=rome(f"{month.end:%Y-%m}-03 09:00"))


def test_changing_an_hour_changes_energy_excess_vat_and_total(companion):
    meter(supplied(), JANUARY)
    issue(JANUARY)
    book = companion()
    assert book.totals == [22331.95, 22331.95, 0]
    assert "Every line comes out as it was issued." in book.text
    # 500 kWh more at 60 is 30 euro. On the bases it earns 0.65 for the week and 0.38 for the month.
    book.engine.update_cell_with_number(HOURS, 2, 4, 900)
    book.engine.evaluate()
    assert book.totals[2] == pytest.approx((30 - 0.65 - 0.38) * 1.22, abs=0.015)


def test_a_third_deviating_hour_drops_the_weeks_tier(companion):
    meter(supplied(), JANUARY)
    issue(JANUARY)
    engine, rates = companion().engine, []
    for row, tested_kwh in enumerate([450, 450.001, 299.999, 451], start=2):
        engine.update_cell_with_number(HOURS, row, 5, tested_kwh)
        engine.evaluate()
        rates.append(engine.get_cell_value(BONUSES, 2, 12))
    assert rates == [0.52, 0.52, 0.52, 0.26]


def test_uneven_hours_with_excess_and_carry_over_come_out_to_the_cent(companion):
    member, both = make_member(language="it"), Period(JANUARY.start, FEBRUARY.end)
    for seed, terms in enumerate([{"startup_months": 1}, {"vat_percent": 10, "excess_price": "91.37"}]):
        hourly_kwh = np.random.default_rng(seed).normal(400, 22, both.hour_count).round(3)
        hourly_kwh[::300] = 1234.567
        meter(supplied(member, **terms), both, hourly_kwh)
    issue(FEBRUARY)
    book = companion(FEBRUARY)
    assert book.differences == {0}
    assert book.names[HOURS] == "Ore"
    assert {row[13] for row in book.sheets[DOCUMENTS][1:]} == {"ricalcolata", ""}
    assert book.sheets[HOURS][1][1] == "2025-01-27T00:00+01:00"


def test_a_yearly_bonus_brings_the_whole_year_with_both_of_octobers_two_oclocks(companion):
    year = Period.through(date(2025, 9, 10), date(2025, 11, 20))
    meter(supplied(start=year.start, last=year.last_day), year)
    november = Period.month_of(year.last_day)
    issue(november)
    book = companion(november)
    starts = [row[1] for row in book.sheets[HOURS][1:]]
    assert len(starts) == 72 * 24 + 1
    assert {"2025-10-26T02:00+02:00", "2025-10-26T02:00+01:00"} < set(starts)
    assert "Annual regularity bonus" in [row[1] for row in book.sheets[DOCUMENTS]]
    assert book.differences == {0}


def test_an_estimate_is_billed_and_the_measured_value_is_tested(companion):
    point = supplied()
    meter(point, JANUARY, source=Source.TELEMETRY)
    meter(point, Period.day_of(JANUARY.start), 700, quality=Quality.ESTIMATED)
    issue(JANUARY)
    book = companion()
    assert book.sheets[HOURS][1][2:10] == ["F3", 700, 400, "estimated", 400, 300, 450, 0]
    assert book.differences == {0}


def test_corrected_readings_are_declared_and_the_correction_comes_out(companion):
    point = supplied()
    meter(point, JANUARY)
    issue(JANUARY)
    meter(point, Period.day_of(JANUARY.start), 390, at=rome("2025-02-20 09:00"))
    meter(point, FEBRUARY)
    issue(FEBRUARY)
    january = companion()
    assert "The readings of 24 hours have been corrected since issue." in january.text
    assert january.totals[1] == 22331.95
    assert january.sheets[DOCUMENTS][1][8:11] == [17841.6, 17856, -14.4]
    assert companion(FEBRUARY).differences == {0}


@pytest.mark.parametrize("typical_kwh", [None, 0])
def test_energy_is_recomputed_with_no_curve_or_an_empty_one(companion, typical_kwh):
    meter(supplied(typical_kwh=typical_kwh), JANUARY)
    issue(JANUARY)
    assert companion().totals == [23004.32, 23004.32, 0]


def test_names_never_become_formulas(companion):
    point = make_point(make_member(name="=1+1", language="en"), name="{=2+2}")
    meter(make_contract(point).point, JANUARY)
    issue(JANUARY)
    book = companion()
    assert book.engine.get_cell_value(SUMMARY, 2, 1) == "=1+1"
    assert book.engine.get_cell_value(SUMMARY, 5, 2) == f"{{=2+2}} · {point.code}"


def test_peak_hours_and_an_exempt_share_come_out_as_issued(companion):
    enter("hours", *CAPACITY, "excise,energy,0.0125,")
    list_hours("2025-01-02 17:00")
    metered(excise_exempt_percent=27)
    settle(JANUARY.last_day, issue=True)
    found = companion()
    assert found.differences == {0}
    assert {0.4, 297.2, 217.248} <= {row[4] for row in found.sheets[DOCUMENTS]}
