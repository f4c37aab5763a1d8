from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from curves.refusals import Refusal
from portal.member.editor.transfer_write import week_csv, week_xlsx
from portal.ui.pasted_curve.read import Area, pasted_sheet, read_sheet, read_upload

WEEK = {slot: 1000 * slot + 100_500 for slot in range(168)}
DAYS = ["Lunedì", "mar", "Wed 3", "Thursday", "VEN", "Sat", "Domenica"]


def kwh(day, hour):
    return f"{100 + 24 * day + hour},5"


def text(rows):
    return "\r\n".join("\t".join(map(str, row)) for row in rows) + "\r\n"


def paste(pasted, day=0, hour=0, days=1, hours=1):
    return read_sheet(pasted_sheet(pasted), Area(range(day, day + days), range(hour, hour + hours)))


BARE = [[kwh(day, hour) for day in range(7)] for hour in range(24)]
HEADED = [["", *DAYS], *([f"{hour}:00", *row] for hour, row in enumerate(BARE))]
COUNTED = [["Ora", *DAYS], *([hour, *row] for hour, row in enumerate(BARE, 1)), ["Totale", *[9] * 7]]
SUNDAY_FIRST = [[row[0], row[7], *row[1:7]] for row in HEADED]
TABLES = [BARE, HEADED, COUNTED, SUNDAY_FIRST]
LONG = [[DAYS[day], f"{hour:02}:00", kwh(day, hour)] for day in range(7) for hour in range(24)]
STAMPED = [[f"{day + 5:02}/01/2026 {hour:02}:00", kwh(day, hour)] for day in range(7) for hour in range(24)]


@pytest.mark.parametrize(
    "rows",
    [
        *TABLES,
        *(list(zip(*rows, strict=True)) for rows in TABLES),
        [["Piano"], *HEADED],
        STAMPED,
        [["Day", "Hour", "kWh"], *LONG],
    ],
)
def test_a_week_reads_the_same_however_it_is_laid_out(rows):
    assert paste(text(rows), day=3, hour=5).values_wh == WEEK
    assert read_upload(text(rows).encode(), "week.txt").values_wh == WEEK


@pytest.mark.parametrize("write", [week_csv, week_xlsx])
@pytest.mark.parametrize(("written_in", "read_in"), [("en", "it"), ("it", "en"), ("it", "it")])
def test_a_download_uploads_unchanged_in_either_language(write, written_in, read_in):
    values_wh = [1001 + 10 * slot for slot in range(168)]
    with translation.override(written_in):
        data = write(values_wh)
    with translation.override(read_in):
        read = read_upload(data, "week")
    assert (list(read.values_wh.values()), read.assumptions) == (values_wh, [])


@pytest.mark.parametrize(
    ("pasted", "values_wh", "told"),
    [
        ("1.234\n2,5", [1_234_000, 2500], False),
        ("1.234\n2.5", [1234, 2500], False),
        ("1\xa0234,5\n1.000.000", [1_234_500, 10**9], False),
        ("1,234\n900", [1_234_000, 900_000], True),
        ("0.33333333\n1", [333, 1000], True),
    ],
)
def test_marks_are_told_from_the_table_and_any_assumption_is_reported(pasted, values_wh, told):
    read = paste(pasted)
    assert (list(read.values_wh.values()), bool(read.assumptions)) == (values_wh, told)


def test_a_block_repeats_over_a_selection_that_it_divides():
    assert paste("1\n2", day=1, hour=6, days=2, hours=2).values_wh == {30: 1000, 31: 2000, 54: 1000, 55: 2000}


@pytest.mark.parametrize(
    ("pasted", "causes"),
    [
        ("1\tx\n-2\t", ["line 1, column 2: “x”", "line 2, column 1: “-2”", "line 2, column 2: Type a value"]),
        ("1\n\n2", ["line 2, column 1"]),
        ("1,5\n1.5\n1.234", ["two ways"]),
        ("1\n" * 23, ["past the edge"]),
        ("Mon\tMon\n1\t2", ["Monday 02:00 appears twice"]),
        ("MWh\n1", ["not MWh"]),
        ("", ["Type a value"]),
    ],
)
def test_every_problem_is_named(pasted, causes):
    with pytest.raises(Refusal) as refusal:
        paste(pasted, hour=2)
    assert all(part in cause for part, cause in zip(causes, refusal.value.causes, strict=True))


def test_a_file_must_hold_the_whole_week():
    with pytest.raises(Refusal, match="Rows found: 23"):
        read_upload(text(HEADED[:-1]).encode(), "week.txt")


def test_one_bad_value_in_a_titled_file_is_the_only_problem():
    rows = [["Time", "kWh", "Note"], *([*row, "ok"] for row in STAMPED)]
    rows[9][1] = "n/a"
    with pytest.raises(Refusal) as refusal:
        read_upload(text(rows).encode(), "week.txt")
    assert refusal.value.causes == ["week.txt, line 10, column 2: “n/a” is not a number of kWh, 0 or more."]


def test_the_pages_serve_only_the_points_own_member(client, point, planner):
    client.force_login(planner)
    query = {"as": "csv", "wh": "_".join(map(str, WEEK.values()))}
    download = f"/curve/{date(2026, 1, 5)}/download/"
    file = SimpleUploadedFile("week.csv", client.get(f"/points/{point.code}{download}", query).getvalue())
    assert dict(client.post(f"/points/{point.code}/curve/read/", {"file": file}).json()["changes"]) == WEEK
    assert client.get(f"/points/{point.code}{download}", query | {"wh": "1"}).status_code == 400
    planner.member = type(point.member).objects.create(name="Other")
    planner.save()
    assert client.get(f"/points/{point.code}{download}", query).status_code == 404
    assert client.post(f"/points/{point.code}/curve/read/").status_code == 404
