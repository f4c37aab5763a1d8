from fractions import Fraction

from billing.plans.common import BandEnergy, energy_and_losses
from tests.billing.plans.sheets import JANUARY


def test_losses_come_from_the_unrounded_amount():
    # A tenth of 100.046 euro is 10.0046. A tenth of the rounded 100.05 would round up.
    lines = energy_and_losses(JANUARY, {"F1": BandEnergy(Fraction(1), Fraction("100.046"), {})}, 10)
    assert [line.amount_cents for line in lines] == [100_05, 10_00]
