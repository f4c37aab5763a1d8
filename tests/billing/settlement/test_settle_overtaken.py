"""Someone else gets in while a settlement is doing its arithmetic, which it does before it takes the lock."""

from datetime import date

import pytest
from django.db import connection
from django.db.models import Sum

from billing.documents.issue import issue_month
from billing.models import Document, Line, Share
from billing.settlement.settle import settle_contract, unsettled_contracts
from curves.rules.clock import Period
from tests.builders import make_contract, make_member, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db

JANUARY, FEBRUARY = (Period.month_of(date(2025, month, 1)) for month in (1, 2))
NOW = rome("2025-03-03")
# Its last read of all, and the one that follows its reading of the documents.
BASIS, LINES = 'FROM "billing_basis"', 'FROM "billing_line"'


def metered(point=None, **terms):
    contract = make_contract(point, last=FEBRUARY.last_day, **terms)
    meter(contract.point, contract.period)
    return contract


def settle_overtaken(contract, by, *, before=BASIS):
    waiting = [by]

    def let_in(execute, sql, *rest):
        if before in sql and waiting:
            waiting.pop()()
        return execute(sql, *rest)

    with connection.execute_wrapper(let_in):
        had_work = settle_contract(contract.pk, FEBRUARY.last_day, NOW)
    assert not waiting
    return had_work


def correct_and_settle(contract):
    meter(contract.point, JANUARY, 300)
    settle(FEBRUARY.last_day, now=NOW)


def energy_cents(month):
    return Line.objects.filter(code="energy", month=month.start).aggregate(cents=Sum("amount_cents"))["cents"]


def test_readings_corrected_meanwhile_are_the_ones_billed():
    contract = metered()
    assert settle_overtaken(contract, lambda: meter(contract.point, JANUARY, 300))
    assert energy_cents(JANUARY) == 744 * 300 * 6
    assert not unsettled_contracts(FEBRUARY.last_day)


def test_a_contract_settled_meanwhile_is_drafted_once():
    assert not settle_overtaken(metered(), lambda: settle(FEBRUARY.last_day, now=NOW))
    assert Document.objects.count() == 4


def test_a_correction_issued_meanwhile_does_not_join_the_next_month_as_well():
    contract = metered()
    settle(JANUARY.last_day, issue=True, now=NOW)
    meter(contract.point, JANUARY, 300)
    settle(JANUARY.last_day, now=NOW)
    settle_overtaken(contract, lambda: issue_month(contract.point.member_id, JANUARY.start, NOW))
    assert (energy_cents(JANUARY), energy_cents(FEBRUARY)) == (744 * 300 * 6, 672 * 400 * 6)


def test_drafts_replaced_between_two_reads_are_no_fault():
    contract = metered()
    settle(JANUARY.last_day, now=NOW)
    assert not settle_overtaken(contract, lambda: correct_and_settle(contract), before=LINES)
    assert energy_cents(JANUARY) == 744 * 300 * 6


def test_a_newer_share_is_not_overwritten():
    contract = make_contract(reference_price=55)
    meter(contract.point, Period(JANUARY.start, FEBRUARY.end))
    settle_overtaken(contract, lambda: correct_and_settle(contract), before='FROM "curves_curve"')
    assert Share.objects.get().figures["energy_wh"] == (744 * 300 + 672 * 400) * 1000


def test_a_pool_that_moves_meanwhile_leaves_the_contract_to_be_settled_again():
    contract, peer = (metered(make_point(make_member(group="G")), reference_price=55) for _ in range(2))

    def move_the_pool():
        meter(peer.point, JANUARY, 300)
        settle_contract(peer.pk, FEBRUARY.last_day, NOW)

    settle_overtaken(contract, move_the_pool)
    assert list(unsettled_contracts(FEBRUARY.last_day)) == [contract]
