from datetime import date

from billing.settlement.facts import facts_of
from curves.planning.submit import set_typical_curve
from tests.builders import flat, make_contract, rome


def test_off_peak_keeps_to_the_typical_curve_that_each_contract_began_with(contract, point, staff):
    set_typical_curve(point, date(2025, 6, 1), flat(700), by=staff, now=rome("2025-05-20"))
    renewal = make_contract(point, date(2026, 1, 1), date(2026, 12, 31), typical_kwh=None)
    first_curves = [facts_of(each, each.start_date).read_first_typical_wh() for each in (contract, renewal)]
    assert [set(curve) for curve in first_curves] == [{400_000}, {700_000}]
