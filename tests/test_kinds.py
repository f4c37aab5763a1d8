from pathlib import Path

from tests.kinds import QUICK_JOURNEY, SLOW_FOLDERS, marks_of

ROOT = Path(__file__).parent.parent


def test_every_place_that_decides_a_kind_exists():
    assert [place for place in (QUICK_JOURNEY, *SLOW_FOLDERS) if not (ROOT / place).exists()] == []


def test_only_one_journey_in_a_browser_is_quick():
    assert marks_of(QUICK_JOURNEY, ["chromium", "db"]) == {"browser", "database"}
    assert marks_of("tests/journeys/test_breakdown.py", ["chromium", "db"]) == {"browser", "database", "slow"}
