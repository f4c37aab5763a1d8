"""Members learn what staff did to their issued months, until it is issued or undone."""

from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.test import Client
from django.urls import reverse

from billing.models import Rate
from curves.rules.clock import Period
from portal.mail.choices import choose
from portal.models import CorrectionNotice, Mail
from tests.builders import make_contract, make_member, make_person, make_point, meter, rome, settle
from tests.previews import confirmation, previewed

JANUARY = Period.month_of(date(2025, 1, 1))
ENGLISH = {"accept-language": "en"}
COMING = "Corrections to come"


@pytest.fixture
def reader(db):
    with time_machine.travel(rome("2025-02-04 10:00")):
        contract = make_contract(make_point(make_member(language="en")), vat_follows="vat_standard")
        meter(contract.point, JANUARY)
        for code, basis, value in [("system", "point", 1200), ("vat_standard", "percent", 22)]:
            Rate.objects.create(
                code=code, basis=basis, value=Decimal(value), plans=["orobie"], start_date=JANUARY.start
            )
        settle(JANUARY.last_day, issue=True)
        yield make_person(contract.point.member, language="en")


def send_rate(office, value, code="system"):
    rate = Rate.objects.get(code=code)
    form = {"code": code, "basis": rate.basis, "value": value, "plans": "orobie", "start_date": "2025-01-01"}
    return office.send(reverse("admin:billing_rate_change", args=[rate.pk]), form)


def set_rate(office, value, code="system"):
    submission = previewed(send_rate(office, value, code))
    office.send(submission.path, confirmation(submission))


def page_of(person):
    client = Client()
    client.force_login(person)
    return client.get(reverse("statements"), headers=ENGLISH).text


def mailed():
    return list(Mail.objects.filter(key__startswith="correction_coming"))


def test_the_preview_names_whom_it_will_tell_and_tells_nobody(reader, office):
    page = office.get(send_rate(office, 2400).url, headers=ENGLISH).text
    assert f"{reader.member.name} will see the correction" in page
    assert f"because it costs them: {reader}." in page
    assert (CorrectionNotice.objects.count(), mailed()) == (0, [])


def test_a_cost_is_shown_and_mailed_without_the_reason_until_it_is_issued(reader, office):
    choose(make_person(reader.member), [])
    stranger = make_person(make_member())
    set_rate(office, 2400)
    (mail,) = mailed()
    assert mail.person == reader
    for text in (mail.body, page_of(reader)):
        assert all(part in text for part in ("Regulated rate", "January 2025", "€100.00 before VAT"))
        assert "Agreed with the member" not in text
    assert COMING not in page_of(stranger)
    settle(JANUARY.last_day)
    assert COMING in page_of(reader)
    settle(JANUARY.last_day, issue=True)
    assert COMING not in page_of(reader)


def test_a_credit_is_shown_and_not_mailed(reader, office):
    set_rate(office, 600)
    assert "€50.00 before VAT" in page_of(reader)
    assert not mailed()


def test_a_change_of_vat_alone_is_told(reader, office):
    set_rate(office, 23, "vat_standard")
    assert " of VAT" in page_of(reader)
    assert len(mailed()) == 1


def test_a_change_that_staff_undo_is_no_longer_promised(reader, office):
    set_rate(office, 600)
    set_rate(office, 1200)
    assert COMING not in page_of(reader)
    assert not mailed()


def test_a_change_that_is_undone_another_way_does_not_come_back(reader, office):
    set_rate(office, 2400)
    rate = Rate.objects.get(code="system")
    rate.value = Decimal(1200)
    rate.save()
    settle(JANUARY.last_day)
    assert COMING not in page_of(reader)
    set_rate(office, 1800)
    assert [notice.net_cents for notice in CorrectionNotice.objects.all()] == [50_00]


def test_undoing_the_first_of_two_changes_leaves_only_the_second(reader, office):
    for value in (2400, 3000, 1800):
        set_rate(office, value)
    assert [notice.net_cents for notice in CorrectionNotice.objects.all()] == [50_00]
