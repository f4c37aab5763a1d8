import pytest

from curves.files import own_export, plain
from curves.files.contents import Answers
from curves.files.sheets import Sheet
from curves.files.text import rows_of

CLEAN = (
    "point,start,kwh,quality\n"
    + "".join(f"A1,2026-01-31T0{hour}:00+01:00,1.0005,estimated\n" for hour in range(5))
    + "\n\nB2,2026-01-31T08:00+01:00,2,measured\r\nA1,2026-01-31T04:00:00+00:00,0,measured\n\n"
    + "B2,2026-01-31T08:15+01:00,3,\nC3,2026-01-31T23:45-02:00,1,\nC3,2026-02-01T03:00+01:00,1,\n\n"
)


def described(contents):
    return [(p.point_code, p.where, {k: v.tolist() for k, v in vars(p.readings).items()}) for p in contents.points]


@pytest.mark.parametrize("piece_bytes", [1, 60, own_export.PIECE_BYTES])
def test_the_fast_way_reads_what_the_general_one_does_wherever_the_file_is_cut(monkeypatch, piece_bytes):
    monkeypatch.setattr(own_export, "PIECE_BYTES", piece_bytes)
    general = plain.read(Sheet("a.csv", rows_of(CLEAN)), Answers())
    assert described(own_export.read_bytes(CLEAN.encode(), "a.csv")) == described(general)
    assert general.points[0].readings.energy_wh.sum() == 5 * 1001


@pytest.mark.parametrize(
    "change",
    [
        (",2,", ",-2,"),
        (",2,", ",nan,"),
        (",3,", ",3,5,"),
        ("08:15", "08:00"),
        ("08:15", "09:00"),
        ("est", ""),
        ("08:15", "08:10"),
        ("01-31T08:15", "02-30T08:15"),
        ("2026", "0026"),
        ("+01:00,3", ",3"),
        ("B2", "b2"),
        ("B2", ""),
        ("\nC3", '\n"C3'),
    ],
)
def test_anything_unusual_is_left_to_the_general_reader(change):
    assert own_export.read_bytes(CLEAN.replace(*change).encode(), "a.csv") is None
