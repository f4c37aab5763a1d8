from datetime import date

from billing.models import Blocker, Document, Line, Statement
from billing.plans import PLANS
from billing.settlement.settle import settle_all
from curves.models import MeterTotal
from portal.demo import consortium, utilities
from portal.demo.factories import FACTORIES
from portal.demo.sites import OWNER, SITES
from portal.demo.story import Story
from tests.builders import rome


def test_a_member_is_billed_on_every_other_plan_and_new_months_keep_arriving(db):
    consortium.generate(rome("2026-12-21 09:00"), FACTORIES[4:5], sites=SITES)

    issued = Document.objects.issued().filter(member__name=OWNER.name)
    assert {each.contract.plan_code for each in issued} == PLANS.keys() - {"orobie"}
    assert Statement.objects.filter(member__name=OWNER.name).count() == 3
    # 1,180 Smc against a capacity of 1,000: 50 at 4.09 and 30 at 4.49.
    assert [line.amount_cents for line in Line.objects.filter(code="capacity_overrun")] == [33_920]

    later = rome("2027-01-04 10:00")
    for _ in range(2):
        utilities.report(Story(date(2026, 12, 21)), later)
    settle_all(date(2026, 12, 31), later)
    assert MeterTotal.objects.filter(start_date__gte=date(2026, 12, 1)).count() == 31 + 2 * 3 + 4
    assert not Blocker.objects.filter(contract__point__member__name=OWNER.name).exists()
