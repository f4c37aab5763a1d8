from datetime import date

import pytest
from django.contrib.auth.models import Group

from billing.rules.charges import Lack
from curves.rules.clock import Period
from portal.people.roles import BILLING
from portal.staff.closing.remedies import remedy_for
from tests import builders

JANUARY = Period.month_of(date(2025, 1, 1))


@pytest.fixture
def clerk(client, db):
    clerk = builders.make_person(is_staff=True)
    clerk.groups.add(Group.objects.get(name=BILLING))
    client.force_login(clerk)
    return clerk


def test_each_remedy_opens_for_just_those_who_have_its_permission(client, clerk, contract):
    for lack in set(Lack) - {Lack.PEER}:
        remedy = remedy_for(lack, "brent", JANUARY, contract, "/")
        assert client.get(remedy.url).status_code == (200 if clerk.has_perm(remedy.permission) else 403), lack


def test_a_remedy_that_is_a_colleagues_is_named_but_not_linked(client, clerk):
    builders.meter(builders.make_contract(typical_kwh=None).point, JANUARY)
    builders.settle(JANUARY.last_day)
    page = client.get("/admin/billing/document/close/?month=2025-01-01").text
    assert "For a colleague with the rights: Enter the typical curve" in page
    assert "enter_typical_curve" not in page
