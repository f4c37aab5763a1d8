from datetime import date
from decimal import Decimal

import pytest

from billing.models import Rate
from billing.rates.doubts import doubts_about


def rate(pk, month, **given):
    usual = {"code": "system", "name": "Asos", "basis": "energy", "value": Decimal("0.04"), "plans": ["orobie"]}
    return Rate(pk=pk, start_date=date(2025, month, 1), **usual | given)


OLD = rate(1, 1)


@pytest.mark.parametrize(
    "slip", [{"name": "ASOS"}, {"name": ""}, {"code": "dispatching"}, {"up_to": Decimal(1000)}, {"name": "Levy"}]
)
def test_a_row_that_would_not_follow_the_old_one_is_asked_about(slip):
    (doubt,) = doubts_about([OLD], [OLD, rate(2, 3, **slip)])
    assert "on top of “Asos” (0.04 € per kWh)" in doubt


@pytest.mark.parametrize("other", [{}, {"name": "Arim", "basis": "power"}, {"name": "Arim", "plans": ["pun_hourly"]}])
def test_a_successor_or_an_unrelated_charge_is_not(other):
    assert doubts_about([OLD], [OLD, rate(2, 3, **other)]) == []


def test_steps_and_voltages_do_not_stack():
    low = rate(1, 1, up_to=Decimal(1000), voltage="LV")
    added = [rate(2, 1, above=Decimal(1000)), rate(3, 1, name="Asos MV", up_to=Decimal(1000), voltage="MV")]
    assert doubts_about([low], [low, *added]) == []


def test_a_charge_that_has_ended_may_be_followed_by_another_until_its_end_is_deleted():
    ended, successor = [OLD, rate(2, 3, value=Decimal(0))], rate(3, 3, name="Levy")
    assert doubts_about(ended, [*ended, successor]) == []
    assert len(doubts_about([*ended, successor], [OLD, successor])) == 1


def test_two_charges_that_already_stand_together_are_not_asked_about_again():
    both = [OLD, rate(2, 1, name="Arim")]
    assert doubts_about([], both) == doubts_about(both, [*both, rate(3, 4, name="Arim")]) == []


def test_two_spellings_within_a_first_file_are_asked_about():
    assert len(doubts_about([], [OLD, rate(2, 3, name="Asos.")])) == 1


def test_a_value_many_times_the_last_is_asked_about():
    (doubt,) = doubts_about([OLD], [OLD, rate(2, 3, value=Decimal(40))])
    assert "from 0.04 to 40 € per kWh" in doubt
