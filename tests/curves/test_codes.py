import pytest

from curves import codes
from curves.refusals import Refusal


def test_five_wrong_codes_in_a_row_lock_even_the_right_one_until_a_new_one_is_issued(planner):
    for attempt in ["0"] * 4 + [planner.code] + ["0"] * 4:
        assert "locked" not in (codes.objection_to_code(planner, attempt) or "")
    codes.objection_to_code(planner, "0")
    assert "locked" in codes.objection_to_code(planner, planner.code)
    codes.issue_code(planner)
    assert codes.objection_to_code(planner, codes.collect_code(planner)) is None


def test_a_code_is_shown_once_and_stored_only_as_a_hash(planner):
    assert planner.code not in codes.authorisation_of(planner).code_hash
    with pytest.raises(Refusal, match="No code is waiting"):
        codes.collect_code(planner)
