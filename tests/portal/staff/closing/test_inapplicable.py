import pytest
from django.urls import reverse

from billing.models import InapplicableItem
from portal.models import AuditEntry
from tests.builders import make_contract

STATE = "/admin/billing/inapplicableitem/state/"
FORM = {"plan_code": "orobie", "code": "excise", "reason": "Members pay it themselves"}
LINK = "plan_code=orobie&amp;code=excise"


def test_the_close_warns_until_staff_state_it_on_record_and_again_once_that_is_deleted(office, contract):
    close = reverse("admin:billing_document_close") + "?month=2025-01-01"
    assert LINK in office.get(close).text
    office.post(STATE, FORM)
    assert LINK not in office.get(close).text
    assert AuditEntry.objects.get(model="billing.inapplicableitem").reason == FORM["reason"]
    stated = InapplicableItem.objects.get()
    office.post(reverse("admin:billing_inapplicableitem_delete", args=[stated.pk]), {"post": "yes"})
    assert LINK in office.get(close).text


def test_the_next_close_is_not_said_to_have_all_its_rates(office, time_machine):
    time_machine.move_to("2025-02-05")
    make_contract()
    page = office.get(reverse("admin:billing_document_lacks")).text
    assert LINK in page
    assert "has all its" not in page


@pytest.mark.parametrize(
    ("typed", "cause"),
    [({}, "already been stated"), ({"code": "network"}, "never asks"), ({"code": "system", "reason": " "}, "required")],
)
def test_a_needless_or_unexplained_statement_is_refused(office, typed, cause):
    InapplicableItem.objects.create(**FORM)
    assert cause in office.post(STATE, FORM | typed).text
    assert InapplicableItem.objects.count() == 1
