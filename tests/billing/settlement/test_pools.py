import re
from datetime import date

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from billing.contracts.editing import save_contract, set_terms
from billing.documents.issue import issue_month
from billing.explanations import explain
from billing.models import Charge, Document, Line, Settlement
from billing.settlement.facts import facts_of
from billing.settlement.pools import accrued, refresh_drawn_pools
from billing.settlement.settle import settle_all, settle_contract, unsettled_contracts
from curves.rules.bands import ARERA
from curves.rules.clock import Period
from tests.builders import make_contract, make_member, make_point, make_supplier, meter, settle

pytestmark = pytest.mark.django_db

# 744 hours.
JANUARY = Period.month_of(date(2025, 1, 1))
FEBRUARY = Period.month_of(date(2025, 2, 1))
END = JANUARY.last_day
OFF_PEAK = ARERA.bands(JANUARY) == ARERA.off_peak


def supplied(group="G", kwh=500, member=None, last=END, skip=(), **terms):
    point = make_point(member or make_member(group=group))
    contract = make_contract(point, last=last, **{"monthly_fee": 0} | terms)
    meter(point, JANUARY, kwh, skip=skip)
    return contract


def dear(**options):
    """372 MWh at 8.50 above the ceiling of 51.50: 3,162 euro."""
    return supplied(reference_price=50, **options)


def cheap(**options):
    """186 MWh at 1.50 below the ceiling: 279 euro."""
    return supplied(kwh=250, energy_price=50, reference_price=50, **options)


def cents(contract, code="price_cap"):
    return sum(charge.amount_cents for charge in contract.charges.filter(code=code))


def renewal_of(contract):
    renewal = make_contract(contract.point, FEBRUARY.start, typical_kwh=None)
    meter(contract.point, FEBRUARY)
    return renewal


def test_the_guarantee_caps_fee_and_energy_even_if_billed_elsewhere():
    contract = dear(monthly_fee=100, last=FEBRUARY.last_day, fields={"billed_through": END})
    meter(contract.point, FEBRUARY, 500)
    settle(FEBRUARY.last_day)
    assert cents(contract) == -(372 + 336) * 850 - 2 * 100_00


def test_a_group_shares_its_credit_by_energy_and_shows_no_peers_price():
    first, second, outsider, unpriced = dear(), cheap(), cheap(group=""), supplied()
    settle(END)
    assert [cents(each) for each in (first, second, outsider, unpriced)] == [-1922_00, -961_00, 0, 0]
    text = explain(second.charges.get(code="price_cap"))
    assert "558" in text
    assert "22,320" not in text.replace(".", ",")


def test_a_member_with_no_group_pools_its_own_contracts_that_end_together():
    member = make_member()
    first, _second, _later = dear(member=member), cheap(member=member), dear(member=member, last=FEBRUARY.last_day)
    settle(END)
    assert cents(first) == -1922_00


def test_the_first_to_settle_already_knows_its_peers():
    first, _second = dear(), cheap()
    settle_contract(first.pk, END, timezone.now())
    assert cents(first) == -1922_00


def test_a_peers_gap_blocks_only_the_pooled_line_until_it_is_filled():
    first, second = dear(), cheap(skip=[5])
    settle(END)
    assert list(first.blockers.values_list("code", "lack")) == [("price_cap", "peer")]
    assert cents(first, "energy") == 372 * 60_00
    meter(second.point, JANUARY, 250)
    settle(END)
    assert cents(first) == -1922_00


def test_a_change_settles_again_only_the_pool_that_it_moves():
    _first, second, _outsider = dear(), cheap(), dear(group="H")
    settle(END)
    second.point.mark_changed()
    assert settle_all(END, timezone.now()) == 1
    meter(second.point, Period.day_of(END), 300)
    assert settle_all(END, timezone.now()) == 2
    assert not unsettled_contracts(END)


@pytest.mark.parametrize("change", ["group", "dates", "terms", "deletion"])
def test_a_peer_that_leaves_is_noticed(change):
    first, second = dear(), cheap()
    settle(END)
    if change == "group":
        second.point.member.group = "H"
        second.point.member.save()
    elif change == "dates":
        second.last_date = FEBRUARY.last_day
        save_contract(second)
    elif change == "terms":
        set_terms(second, second.start_date, {"max_power_kw": 1000, "energy_price": 50})
    else:
        second.documents.all().delete()
        second.delete()
    settle(END)
    assert cents(first) == -3162_00


def test_issuing_catches_up_with_a_peer_that_nobody_has_settled():
    make_supplier()
    first = dear()
    settle(END)
    cheap()
    issue_month(first.point.member_id, JANUARY.start, timezone.now())
    assert Line.objects.get(code="price_cap", document__in=Document.objects.issued()).amount_cents == -1922_00


def test_the_consortium_discount_counts_everyone_and_pays_those_who_renew():
    steady = supplied(off_peak_discount=True)
    nocturnal = supplied(group="", kwh=np.where(OFF_PEAK, 500, 0), off_peak_discount=True)
    supplied(kwh=np.where(OFF_PEAK, 0, 900))
    renewal = renewal_of(steady)
    settle(FEBRUARY.last_day)
    hours = int(OFF_PEAK.sum())
    points = 100 * (2 * hours / (744 + hours) - hours / 744)
    line = Line.objects.get(code="off_peak_consortium")
    assert line.amount_cents == -round(points * 10 * 372)
    assert (line.document.contract, line.document.kind) == (renewal, Document.Kind.CREDIT_NOTE)
    assert line.month == FEBRUARY.start
    assert explain(line)

    meter(nocturnal.point, JANUARY, 500)
    settle(FEBRUARY.last_day)
    assert cents(renewal, "off_peak_consortium") == 0


def test_the_projection_pools_the_months_so_far():
    first = dear(last=date(2025, 12, 31), off_peak_discount=True)
    cheap(last=date(2025, 12, 31))
    settle(END)
    lines = accrued(first, facts_of(first, END), JANUARY)
    assert {line.code: line.amount_cents for line in lines} == {"price_cap": -1922_00, "off_peak_consortium": 0}
    assert cents(first) == 0


def test_a_corrected_day_reads_only_the_points_of_its_pool_and_rewrites_only_a_peers_pooled_charge():
    first, second, outsider = dear(), cheap(), dear(group="H")
    settle(END)
    before = {charge.pk for contract in (first, outsider) for charge in contract.charges.all()}
    meter(second.point, Period.day_of(END), 300)
    with CaptureQueriesContext(connection) as queries:
        settle_all(END, timezone.now())
    read = {re.search(r'"point_id" = \(?(\d+)', each["sql"])[1] for each in queries if "readingday" in each["sql"]}
    assert read == {str(first.point_id), str(second.point_id)}
    rewritten = Charge.objects.exclude(contract=second).exclude(pk__in=before)
    assert list(rewritten.values_list("contract", "code")) == [(first.pk, "price_cap")]


def test_a_contract_that_has_lost_its_settlement_is_settled_again():
    contract = dear()
    settle(END)
    Settlement.objects.all().delete()
    assert not refresh_drawn_pools(contract.pk)
    assert settle_contract(contract.pk, END, timezone.now())
    assert cents(contract) == -3162_00
