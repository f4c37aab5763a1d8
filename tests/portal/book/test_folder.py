import pytest
from django.utils import timezone

from curves.models import Member
from curves.refusals import Refusal
from portal.book.load import load_book
from tests.books import write_book


@pytest.fixture
def book(db, tmp_path):
    return write_book(tmp_path / "book")


@pytest.mark.parametrize(
    ("part", "renamed"), [("curves.csv", "curves.xlsx"), ("book.toml", "book"), ("readings", "readings.old")]
)
def test_a_part_under_another_name_is_refused_rather_than_left_out(book, part, renamed):
    (book / part).rename(book / renamed)
    with pytest.raises(Refusal, match=f"{renamed}: A book has no such file"):
        load_book(book, timezone.now())
    assert not Member.objects.exists()


def test_notes_and_the_workbook_behind_a_part_may_lie_beside_it(book):
    for name in ("README.md", "curves.xlsx", "readings/.DS_Store"):
        (book / name).write_text("notes")
    assert load_book(book, timezone.now())["curves"] == 1


def test_readings_are_found_in_folders_within_folders(book):
    (book / "readings/2025").mkdir()
    (book / "readings/meter.csv").rename(book / "readings/2025/meter.csv")
    assert load_book(book, timezone.now())["quarter-hours"] == 744 * 4


@pytest.mark.parametrize("part", ["book.toml", "curves.csv"])
def test_a_part_that_cannot_be_read_is_named(db, tmp_path, part):
    (tmp_path / part).mkdir()
    with pytest.raises(Refusal, match=f"Cannot read .*{part}"):
        load_book(tmp_path, timezone.now())


def test_readings_must_be_a_folder(db, tmp_path):
    (tmp_path / "readings").write_text("point,start,kwh")
    with pytest.raises(Refusal, match="readings: It should be a folder"):
        load_book(tmp_path, timezone.now())
