import pytest

from curves.files import own_export, plain
from curves.files.contents import Answers
from curves.files.sheets import Sheet
from curves.files.text import rows_of

CLEAN = (
    "point,start,kwh,quality\n"
    + "".join(f"A1,2026-01-31T0{hour}:00+01:00,1.0005,estimated\n" for hour in range(5))
    + "B2,2026-01-31T08:00+01:00,2,measured\nB2,2026-01-31T08:15+01:00,3,\n\n"
)


def described(contents):
    return [(p.point_code, p.where, {k: v.tolist() for k, v in vars(p.readings).items()}) for p in contents.points]


def test_the_fast_way_reads_what_the_general_one_does():
    general = plain.read(Sheet("a.csv", rows_of(CLEAN)), Answers())
    assert described(own_export.read_bytes(CLEAN.encode(), "a.csv")) == described(general)
    assert general.points[0].readings.energy_wh.sum() == 5 * 1001


@pytest.mark.parametrize(
    "change", [(",2,", ",-2,"), (",2,", ",nan,"), (",3,", ",3,5,"), ("08:15", "08:00"), ("08:15", "09:00"), ("est", "")]
)
def test_anything_unusual_is_left_to_the_general_reader(change):
    assert own_export.read_bytes(CLEAN.replace(*change).encode(), "a.csv") is None
