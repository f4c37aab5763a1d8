from datetime import date
from io import BytesIO

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from billing.models import Statement
from curves.rules.clock import Period
from tests.builders import make_person, meter, settle


@pytest.fixture
def address(point):
    january = Period.month_of(date(2025, 1, 1))
    meter(point, january)
    settle(january.last_day, issue=True)
    return reverse("statement_workbook", args=[Statement.objects.get().pk])


def test_anyone_of_the_member_downloads_the_workbook(client, address, viewer):
    client.force_login(viewer)
    response = client.get(address)
    assert f"{viewer.member.code}-2025-01.xlsx" in response["Content-Disposition"]
    assert CalamineWorkbook.from_filelike(BytesIO(response.getvalue())).get_sheet_by_index(3).height == 1 + 744


def test_nobody_else_does(client, address, outsider):
    assert client.get(address).status_code == 302
    for person in (outsider, make_person()):
        client.force_login(person)
        assert client.get(address).status_code == 404
