import io
import logging
import zipfile
from datetime import date, datetime, time
from functools import cache
from unittest import mock

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from curves.files import limits, read
from curves.files.contents import Ambiguous
from curves.files.read import read_file, sheets_of
from curves.refusals import Refusal
from curves.rules.readings import Quality

POD = "IT999E00000001"


def export(*kwh, point=POD, hour=0, quality="measured"):
    rows = [f"{point},2026-06-01T{hour:02}:{15 * n:02}+02:00,{each},{quality}\n" for n, each in enumerate(kwh)]
    return "".join(["point,start,kwh,quality\n", *rows]).encode()


def flow(kind, kwh, extra=""):
    values = " ".join(f'E{n}="{kwh}"' for n in range(1, 97))
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><FlussoMisure CodFlusso="{kind}"><DatiPod><Pod>{POD}</Pod>'
        f'<MeseAnno>06/2026</MeseAnno>{extra}<Misura><TipoDato>E</TipoDato><Ea Dst="0" {values}>01</Ea></Misura>'
        "</DatiPod></FlussoMisure>"
    ).encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return data.getvalue()


def workbook(**sheets):
    """Each sheet is its rows, by their number from 0."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in rows.items():
                sheet.write_row(number, 0, row)
    return data.getvalue()


def energy_wh(contents):
    return {point.point_code: point.readings.energy_wh.tolist() for point in contents.points}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_the_kind_is_told_by_content_in_any_encoding(encoding):
    assert energy_wh(read_file(export(1, 2).decode().encode(encoding), "a.xml")) == {POD: [1000, 2000]}
    assert energy_wh(read_file(flow("PDO", 3).decode().encode(encoding), "a.xlsx")) == {POD: [3000] * 96}


def test_typed_cells_become_plain_text_under_their_own_row_numbers():
    drifted = datetime.fromisoformat("2026-06-01 00:14:59.997")
    row = [drifted, date(2026, 6, 1), time(8, 15), 0.1 + 0.2, 1e-7, 20260601, " a\xa0b "]
    (sheet,) = sheets_of(workbook(Empty={}, Data={2: row}), "a.csv")
    assert (sheet.name, sheet.is_workbook) == ("a.csv [Data]", True)
    assert sheet.rows == [(3, ["2026-06-01 00:15:00", "2026-06-01", "08:15:00", "0.3", "0.0000001", "20260601", "a b"])]


def test_the_data_may_be_on_a_later_sheet():
    rows = dict(enumerate(line.split(",") for line in export(1, 2).decode().splitlines()))
    contents = read_file(workbook(Notes={0: ["Read me"]}, Data=rows), "a.xlsx")
    assert energy_wh(contents) == {POD: [1000, 2000]}
    assert "a.xlsx [Notes] was left out" in contents.warnings[-1]


@pytest.mark.parametrize("first", [{0: ["near"]}, {}])
def test_a_cell_in_the_far_corner_is_refused_before_the_sheet_is_laid_out(first):
    with pytest.raises(Refusal, match="Delete stray cells"):
        read_file(workbook(Data=first | {1_048_575: [None] * 16_383 + ["far"]}), "a.xlsx")


def test_nested_zips_are_merged_by_point_and_in_order_of_time():
    inner = zipped({"b.csv": export(1, 2), "c.csv": export(7, 8, point="IT999E00000002")})
    litter = {"__MACOSX/._a.csv": b"\0\5", "folder/": b"", "letter.pdf": b"%PDF-1.7"}
    contents = read_file(zipped({"a.csv": export(3, 4, hour=1), "inner.zip": inner, **litter}), "all.zip")
    assert energy_wh(contents) == {POD: [1000, 2000, 3000, 4000], "IT999E00000002": [7000, 8000]}
    assert contents.warnings == ["all.zip/letter.pdf was left out: no readings or prices were found in it."]


def test_corrections_follow_what_they_correct_and_each_other():
    data = zipped({"2.xml": flow("RFO", 3), "1.xml": flow("RFO2G", 2), "3.xml": flow("PDO", 1)})
    assert energy_wh(read_file(data, "a.zip")) == {POD: [3000] * 96}


def test_a_cancellation_outlasts_the_original_beside_it():
    data = zipped({"a.xml": flow("RFO", 1, "<Motivazione>3</Motivazione>"), "b.xml": flow("PDO", 1)})
    assert set(read_file(data, "a.zip").points[0].readings.quality) == {Quality.CANCELLED}


def test_overlapping_members_may_agree_or_improve_on_an_estimate():
    data = zipped({"a.csv": export(1, 2), "b.csv": export(1, 2), "c.csv": export(5, 5, 5, quality="estimated")})
    assert energy_wh(read_file(data, "a.zip")) == {POD: [1000, 2000, 5000]}


def test_members_that_disagree_are_both_named():
    with pytest.raises(Refusal, match=r"z/b.csv: z/a.csv has another value for Monday 1 June 2026 at 00:15"):
        read_file(zipped({"a.csv": export(1, 2), "b.csv": export(1, 3)}), "z")


def prices(day, price):
    return "Data;Ora;PUN\n" + "".join(f"202606{day:02};{hour};{price}\n" for hour in range(1, 25))


def test_days_of_prices_are_joined_unless_they_disagree():
    contents = read_file(zipped({"a": prices(2, 90), "b": prices(1, 80), "c": prices(1, 80)}), "z")
    assert [price.eur_mwh for price in contents.prices] == [80] * 24 + [90] * 24
    with pytest.raises(Refusal, match="z/b: z/a has another value"):
        read_file(zipped({"a": prices(1, 90), "b": prices(1, 80)}), "z")
    with pytest.raises(Refusal, match="both readings and prices"):
        read_file(zipped({"a": prices(1, 90), "b": export(1, 2)}), "z")


def test_every_unreadable_member_is_reported_at_once():
    with pytest.raises(Refusal, match=r"(?s)z/a.xml.*z/c.csv"):
        read_file(zipped({"a.xml": flow("PDO", 1)[:-9], "b.csv": export(1, 2), "c.csv": export(1, "one")}), "z")


def test_a_member_s_questions_are_asked():
    with pytest.raises(Ambiguous):
        read_file(zipped({"a.csv": "time;value\n2026-06-01 08:15;1\n2026-06-01 08:30;2\n"}), "z")


@pytest.mark.parametrize(
    ("limit", "value", "data", "cause"),
    [
        ("MAX_FILE_BYTES", 50, export(1, 2), "larger than the limit"),
        ("MAX_XML_BYTES", 50, flow("PDO", 1), "larger than the limit"),
        ("MAX_ROWS", 2, export(1, 2), "more than 2 rows"),
        ("MAX_CELLS", 11, export(1, 2), "more than 11 cells"),
        ("MAX_MEMBERS", 2, zipped({"a": zipped({"b": "", "c": ""})}), "more than 2 files"),
        ("MAX_NESTING", 1, zipped({"a": zipped({"b": ""})}), "more than 1 deep"),
        ("MAX_UNPACKED_BYTES", 15_000, zipped(dict.fromkeys("ab", zipped({"c": " " * 9000}))), "unpacks to more"),
        ("MAX_UNPACKED_BYTES", 1000, workbook(Data={0: [1]}), "unpacks to more"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, value, data, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(Refusal, match=cause):
        read_file(data, "a")


def test_a_zip_that_understates_its_size_is_refused():
    size = 1_000_000
    data = zipped({"a.csv": " " * size}).replace(size.to_bytes(4, "little"), (10).to_bytes(4, "little"))
    with pytest.raises(Refusal, match="damaged"):
        read_file(data, "a.zip")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_never_expanded(tmp_path, encoding):
    (tmp_path / "pod").write_text(POD)
    for entity in (f'"{POD}"', f'SYSTEM "{(tmp_path / "pod").as_uri()}"'):
        text = flow("PDO", 1).decode().replace(POD, "&pod;").replace("?>", f"?><!DOCTYPE a [<!ENTITY pod {entity}>]>")
        with pytest.raises(Refusal, match="DOCTYPE"):
            read_file(text.encode(encoding), "a.xml")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "No readings or prices"),
        (b"<a/>", "No readings or prices"),
        (zipped({}), "No readings or prices"),
        (zipped({"a": "b"}, zipfile.ZIP_BZIP2), "Unpack it first"),
        (b"\xd0\xcf\x11\xe0" * 200, "not a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused_with_the_cause(data, cause):
    with pytest.raises(Refusal, match=cause):
        read_file(data, "a")


def test_a_reader_s_own_fault_is_logged_and_refused(caplog):
    with mock.patch.object(read, "rows_of", side_effect=IndexError), pytest.raises(Refusal, match="could not be read"):
        read_file(b"a;b", "a.csv")
    assert "IndexError" in caplog.text


@cache
def sound_files():
    logger = "Forno\nData e ora fine;kWh\n" + "".join(f"13/06/2026 08:{minute};1,5\n" for minute in (15, 30, 45))
    unareti = "POD;DATA;ORA;FL_ORA_LEGALE;CONSUMO_ATTIVA_PRELEVATA\n" + f"{POD};20260601;1500;2;1.5\n"
    texts = [export(1, 2, 3), flow("PDO", 1), logger.encode(), logger.encode("utf-16"), unareti.encode()]
    return [*texts, prices(1, 80).encode(), zipped({"a.zip": zipped({"a.csv": texts[0]}), "b.csv": texts[0]})]


@st.composite
def damaged(draw, files):
    data = bytearray(draw(files))
    places = st.integers(0, len(data) - 1)
    for at, bit in draw(st.lists(st.tuples(places, st.integers(0, 7)), max_size=4)):
        data[at] ^= 1 << bit
    return bytes(data[: draw(st.none() | places)])


def assert_read_or_refused(data):
    with mock.patch.object(logging.getLogger(read.__name__), "error") as fault:
        try:
            read_file(data, "a")
        except Refusal:
            if fault.called:
                raise


@settings(max_examples=400, deadline=None)
@given(st.binary() | damaged(st.deferred(lambda: st.sampled_from(sound_files()))))
def test_a_damaged_file_trips_no_reader(data):
    assert_read_or_refused(data)


@settings(max_examples=15, deadline=None)
@given(damaged(st.just(workbook(Data={0: ["time", "kWh"], 1: [date(2026, 6, 1), 1.5]}))))
def test_a_damaged_workbook_trips_no_reader(data):
    assert_read_or_refused(data)


def test_a_vast_run_of_spaces_in_a_time_stalls_no_reader():
    assert_read_or_refused(b"time,kwh\n01/06/2026 00:00,1\n01/06/2026 00:15" + b" " * 130_000 + b"?,1\n")
