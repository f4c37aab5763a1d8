"""What stands when files, books, entered totals and withdrawals meet."""

from datetime import timedelta
from decimal import Decimal
from io import BytesIO
from itertools import permutations
from zipfile import ZipFile

import pytest
from django.utils import timezone

from curves.models import Import, WaitingData
from curves.readings.history import pack_history, store_history
from curves.readings.series import read_series
from curves.readings.stated import stated_maxima
from curves.readings.totals import read_totals, store_totals
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period, quarter_start
from curves.rules.readings import Quality, Readings
from curves.rules.totals import Total
from portal.book.load import load_book
from portal.imports.batches import carry_out, withdraw
from portal.imports.rereading import read_again
from portal.imports.waiting import take_up
from tests import layouts
from tests.builders import make_point
from tests.portal.imports.flows import CODE, DATE, curve, day_kwh, flow
from tests.portal.imports.test_rereading import DAY, THEN, stored_long_ago
from tests.portal.imports.test_stated import ESTIMATE, FEBRUARY, MEASUREMENT, OPENING


def from_a_book(point, kwh, now, quality=Quality.MEASURED):
    store_history(point, pack_history(Readings.of(list(DAY.quarters()), kwh * 1000, quality=quality)), now)


def take_back(batch, staff):
    withdraw(batch, reason="Wrong", by=staff, now=timezone.now())


def table(kwh, quality):
    rows = (f"{CODE},{quarter_start(at).isoformat()},{kwh + (-1) ** at},{quality}" for at in DAY.quarters())
    return "\n".join(["point,start,kwh,quality", *rows]).encode()


@pytest.mark.parametrize("step", [1, -1])
def test_a_distributors_measurement_beats_its_estimate_in_a_plain_table(run, step):
    point = make_point(code=CODE)
    for data in [table(4, "measured"), table(6, "estimated")][::step]:
        run(data, "--source", "distributor")
    assert day_kwh(point) == 4 * 96


@pytest.mark.parametrize("step", [1, -1])
def test_a_measurement_beats_its_estimate_across_books(db, step):
    point = make_point(code=CODE)
    for kwh, quality in [(4, Quality.MEASURED), (6, Quality.ESTIMATED)][::step]:
        from_a_book(point, kwh, THEN, quality)
    assert day_kwh(point) == 4 * 96


def test_reading_again_leaves_a_books_later_correction_standing(staff):
    point = make_point(code=CODE)
    from_a_book(point, 4, THEN - timedelta(hours=1))
    batch = stored_long_ago(point, flow(curve(CODE, 4, constant=25)), 4)
    from_a_book(point, 7, THEN + timedelta(days=1))
    read_again(batch, staff, timezone.now())
    assert day_kwh(point) == 7 * 96


def test_data_that_waited_leave_a_later_book_standing(run):
    run(flow(curve(CODE, 4)))
    from_a_book(point := make_point(code=CODE), 7, timezone.now())
    carry_out(take_up(WaitingData.objects.get(), timezone.now()).pk, timezone.now)
    assert day_kwh(point) == 7 * 96


def test_an_original_that_waited_counts_once_its_correction_is_withdrawn(run, staff):
    run(flow(curve(CODE, 4)))
    point = make_point(code=CODE)
    run(flow(curve(CODE, 5), kind="RFO2G"))
    correction = Import.objects.latest("pk")
    carry_out(take_up(WaitingData.objects.get(), timezone.now()).pk, timezone.now)
    assert day_kwh(point) == 5 * 96
    take_back(correction, staff)
    assert day_kwh(point) == 4 * 96


@pytest.mark.parametrize("step", [1, -1])
def test_a_cancelled_month_has_no_stated_maximum(run, step):
    point = make_point(code=CODE)
    cancellation = layouts.sii_point(DATE, "", CODE, "<Motivazione>3</Motivazione>")
    for data in [flow(curve(CODE, 4, stated="<PotMax>90,000</PotMax>")), flow(cancellation, kind="RFO2G")][::step]:
        run(data)
    assert stated_maxima(point, Period.month_of(DATE)) == {}


@pytest.mark.parametrize("entered", [777, 500 * (1 + 2 + 3)])
@pytest.mark.parametrize("order", list(permutations([1, 2])))
def test_an_entered_total_comes_back_when_the_imports_are_withdrawn(run, staff, order, entered):
    point = make_point(code=CODE, meter="single")
    store_totals(point, [Total(FEBRUARY, ALL_HOURS, Decimal(entered))], THEN)
    for data in (OPENING, ESTIMATE, MEASUREMENT):
        run(data)
    assert sum(read_totals(point, FEBRUARY).by_band(FEBRUARY).values()) == 100 * (1 + 2 + 3)
    batches = list(Import.objects.order_by("pk"))
    for place in order:
        take_back(batches[place], staff)
    assert sum(read_totals(point, FEBRUARY).by_band(FEBRUARY).values()) == entered


MEASURED = flow(curve(CODE, 4, stated="<PotMax>90,000</PotMax>"))
REBUILT = flow(curve(CODE, 6).replace("<DatiPdp>", "<Motivazione>5</Motivazione><DatiPdp>"), kind="RFO2G")


def zipped(*flows):
    with ZipFile(data := BytesIO(), "w") as archive:
        for number, each in enumerate(flows):
            archive.writestr(f"{number}.xml", each)
    return data.getvalue()


@pytest.mark.parametrize("as_book", [False, True])
@pytest.mark.parametrize(
    "files",
    [[MEASURED, REBUILT], [REBUILT, MEASURED], [zipped(MEASURED, REBUILT)], [zipped(REBUILT, MEASURED)]],
    ids=["apart", "apart-reversed", "zip", "zip-reversed"],
)
def test_deviations_are_tested_on_the_measurement_that_an_estimate_corrects(run, tmp_path, files, as_book):
    point = make_point(code=CODE + "7")
    if as_book:
        (readings := tmp_path / "book" / "readings").mkdir(parents=True)
        (readings.parent / "book.toml").write_text("")
        for number, data in enumerate(files):
            (readings / f"{number}.{'xml' if len(files) > 1 else 'zip'}").write_bytes(data)
        load_book(readings.parent, timezone.now())
        assert not load_book(readings.parent, timezone.now()).total()
    else:
        for data in files:
            run(data)
    assert (day_kwh(point), read_series(point, DAY).tested_wh.sum()) == (6 * 96, 4000 * 96)
