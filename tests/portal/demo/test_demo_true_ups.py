from billing.models import Blocker, Charge
from portal.demo import consortium
from portal.demo.factories import FACTORIES
from tests.builders import rome

CODES = {"win_win", "loyalty", "off_peak", "blackout"}


def test_the_planner_has_each_true_up(db):
    consortium.generate(rome("2026-03-18T10:00"), FACTORIES[:1])
    lines = Charge.objects.filter(code__in=CODES)
    assert {line.code for line in lines} == CODES
    assert {line.code for line in lines if line.amount_cents < 0} >= CODES - {"off_peak"}
    assert not Blocker.objects.filter(code__in=CODES).exists()
