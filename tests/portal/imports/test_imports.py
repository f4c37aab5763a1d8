import os
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse
from django.utils import timezone

from billing.market.prices import read_prices
from billing.settlement.settle import unsettled_contracts
from curves.models import Import, ReadingDay
from curves.readings.series import read_series
from curves.rules.clock import Period
from portal.imports import batches
from portal.imports.interpret import interpret
from portal.imports.preview import preview
from portal.jobs.imports import empty_inbox
from tests.builders import make_point, meter, settle

DAY = Period.day_of(date(2025, 3, 18))
RAMP = [300 + hour for hour in range(24)]


def own_file(*points, values=RAMP, day=DAY):
    rows = [f"{p.code},{day.hour_start(n).isoformat()},{kwh},measured" for p in points for n, kwh in enumerate(values)]
    return "\n".join(["point,start,kwh,quality", *rows]).encode()


def logger_file(day=18):
    """It does not say whether its values are kW or kWh, nor which end of an interval its times mark."""
    rows = [f"{day}/03/2025 08:{minute:02};{40 + minute}" for minute in (15, 30, 45)]
    return "\n".join(["Data;Valore", *rows]).encode()


def total_kwh(point, day=DAY):
    return read_series(point, day).energy_wh.sum() / 1000


def test_the_preview_names_total_gaps_and_replaced_values_and_stores_nothing(point, run):
    meter(point, DAY, 400, skip=range(2, 24))
    holed = own_file(point).replace(f"{point.code},{DAY.hour_start(5).isoformat()},305,measured\n".encode(), b"")
    said = run(holed, "--dry-run", "--source", "distributor").replace("\xa0", " ")
    assert f"{sum(RAMP) - 305:,} kWh" in said
    assert "new quarter-hours: 84, replaced: 8 (18 March 2025, 800 kWh becomes 601 kWh)" in said
    assert "gap from 18/03/2025 05:00 to 18/03/2025 06:00" in said
    assert (total_kwh(point), Import.objects.count()) == (800, 0)


def test_the_same_file_again_does_not_undo_a_later_correction(point, run):
    run(own_file(point))
    run(own_file(point, values=[kwh + 1 for kwh in RAMP]))
    assert "Nothing has changed" in run(own_file(point))
    assert total_kwh(point) == sum(RAMP) + 24
    assert batches.original_of(Import.objects.last()) == own_file(point)


def test_a_refused_file_stores_nothing_and_names_every_cause(point, run):
    unknown, band_meter = make_point(), make_point(meter="bands")
    data = own_file(point, unknown, band_meter)
    unknown.delete()
    with pytest.raises(CommandError, match=r"(?s)no supply point.*no interval meter"):
        run(data)
    with pytest.raises(CommandError, match="in the future"):
        run(own_file(point, day=Period.day_of(date(2099, 1, 1))))
    assert (ReadingDay.objects.count(), Import.objects.count()) == (0, 0)


@pytest.mark.parametrize(
    ("values", "flag"),
    [([1501, 0], "far above"), ([1500, 0], None), ([77.001] * 12, "stuck"), ([77] * 11, None), ([0] * 24, None)],
)
def test_implausible_values_are_flagged(point, run, values, flag):
    said = run(own_file(point, values=values), "--minutes", "60")
    assert flag in said if flag else "Warning" not in said


def test_answers_are_remembered_for_the_same_logger_and_point_only(point, run):
    with pytest.raises(CommandError, match="--unit"):
        run(logger_file(), "--point", point.code)
    run(logger_file(), "--point", point.code, "--unit", "kw", "--stamps", "end")
    run(logger_file(19), "--point", point.code)
    assert total_kwh(point, Period.day_of(date(2025, 3, 19))) == (55 + 70 + 85) / 4
    with pytest.raises(CommandError, match="--unit"):
        run(logger_file(20), "--point", make_point().code)


def test_withdrawing_brings_back_earlier_values_and_spares_later_files(point, run, staff):
    meter(point, DAY, 400)
    run(own_file(point), "--source", "distributor")
    run(own_file(point, values=RAMP[:2]), "--minutes", "60", "--source", "distributor")
    settle(date(2025, 3, 31))
    batches.withdraw(Import.objects.last(), reason="Wrong meter", by=staff, now=timezone.now())
    assert total_kwh(point) == 601 + 22 * 400
    assert unsettled_contracts(date(2025, 3, 31)).exists()


def test_an_interrupted_import_shows_nothing_and_then_goes_on(point):
    other, now = make_point(), timezone.now()
    batch = batches.new_import(data := own_file(point, other), "two.csv", Import.Channel.COMMAND, now)
    seen = preview(interpret(batch, data, now))
    batches.keep_original(batch, data)
    batches.accept(batch, seen, now)

    def crashing(points, _):
        yield points[0]
        raise SystemExit

    with pytest.raises(SystemExit):
        batches.carry_out(batch.pk, timezone.now, crashing)
    assert (Import.objects.get().progress_percent, total_kwh(point), total_kwh(other)) == (50, 0, 0)
    batches.carry_out(batch.pk, timezone.now)
    assert (total_kwh(point), total_kwh(other), ReadingDay.objects.count()) == (sum(RAMP), sum(RAMP), 2)


def test_the_command_finishes_an_import_that_was_stopped(point, run):
    now = timezone.now()
    batch = batches.new_import(data := own_file(point), "meter.csv", Import.Channel.COMMAND, now)
    seen = preview(interpret(batch, data, now))
    batches.keep_original(batch, data)
    batches.accept(batch, seen, now)
    assert "not finished" in run(data, "--dry-run")
    assert total_kwh(point) == 0
    assert f"Imported as number {batch.pk}." in run(data)
    assert total_kwh(point) == sum(RAMP)


def test_prices_are_imported_exactly(run):
    run("\n".join(["start,eur_mwh", *(f"{DAY.hour_start(n).isoformat()},-1.23456" for n in range(24))]).encode())
    assert list(read_prices(DAY).values()) == [Decimal("-1.23456")] * 96


def test_the_inbox_imports_what_is_clear_and_sets_the_rest_aside(point, settings, tmp_path):
    settings.INBOX = inbox = tmp_path / "inbox"
    (inbox / point.code).mkdir(parents=True)
    dropped = {
        "good.csv": own_file(point),
        "junk.csv": b"nothing to read",
        "spike.csv": own_file(point, values=[9000, *RAMP[1:]]),
        f"{point.code}/logger.csv": logger_file(),
    }
    for name, data in dropped.items():
        (inbox / name).write_bytes(data)
        os.utime(inbox / name, (1, 1))
    (inbox / "arriving.csv").write_bytes(b"point,st")
    empty_inbox.delay()
    states = {"good.csv": "done", "junk.csv": "refused", "spike.csv": "waiting", "logger.csv": "waiting"}
    assert dict(Import.objects.values_list("name", "state")) == states
    assert (total_kwh(point), Import.objects.get(name="logger.csv").point) == (sum(RAMP), point)
    assert [path.name for path in inbox.glob("*.csv")] == ["arriving.csv"]
    assert len(list(inbox.glob("set-aside/*.why.txt"))) == 3


def test_staff_upload_answer_preview_import_and_withdraw(client, staff, point, jobs_run):
    client.force_login(staff)
    upload = {"file": SimpleUploadedFile("logger.csv", logger_file()), "point": point.pk}
    review = client.post(reverse("admin:curves_import_upload"), upload).url
    assert "more than one way" in client.get(review).text
    answers = {"point": point.pk, "unit": "kwh", "stamps": "start"}
    assert "New quarter-hours: 3" in client.post(review, answers, follow=True).text
    with jobs_run():
        client.post(review, answers := answers | {"unit": "kw"})
        assert Import.objects.get().state == "waiting"
        done = client.post(review, answers)
    assert "New or changed values: 3" in client.get(done.url).text
    assert total_kwh(point) == 52.5
    client.post(reverse("admin:curves_import_withdraw", args=[Import.objects.get().pk]), {"reason": "Wrong file"})
    assert (total_kwh(point), Import.objects.get().withdrawn_by) == (0, staff)
