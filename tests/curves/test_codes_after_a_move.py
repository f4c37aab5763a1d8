from curves import codes
from tests.builders import make_member


def test_an_authorisation_does_not_follow_its_person_to_another_member(planner):
    planner.member = make_member()
    planner.save()
    assert codes.authorisation_of(planner) is None
    assert "not authorised" in codes.objection_to_code(planner, planner.code)
