import pytest

from billing.documents.issue import ready_drafts, scheduled_drafts
from billing.models import Line
from curves.rules.clock import Period
from curves.rules.readings import Source
from tests.billing.plans.sheets import FEBRUARY, JANUARY
from tests.builders import make_contract, meter, rome, settle

pytestmark = pytest.mark.django_db


def test_loyalty_reduces_the_invoice():
    meter(make_contract(loyalty=[{"from": JANUARY.start, "to": JANUARY.last_day}]).point, JANUARY)
    settle(JANUARY.last_day)
    document = Line.objects.get(code="loyalty").document
    # 297.6 MWh at 60 and a fee of 1,000, less 297.6 x 0.362.
    assert (document.kind, document.net_cents) == ("invoice", 17_856_00 + 1_000_00 - 107_73)


def test_a_cycle_that_is_settled_only_in_part_is_not_ready_even_once_it_has_ended():
    meter(make_contract(invoice_months=2).point, Period(JANUARY.start, FEBRUARY.end))
    settle(JANUARY.last_day)
    assert not ready_drafts(FEBRUARY.last_day).exists()
    settle(FEBRUARY.last_day)
    assert ready_drafts(FEBRUARY.last_day).exists()


def test_one_hour_that_rests_on_telemetry_makes_the_month_wait_for_the_tenth(point):
    meter(point, JANUARY, source=Source.TELEMETRY)
    meter(point, JANUARY, skip=[300])
    settle(JANUARY.last_day)
    assert [scheduled_drafts(rome(day)).exists() for day in ("2025-02-09", "2025-02-10")] == [False, True]
