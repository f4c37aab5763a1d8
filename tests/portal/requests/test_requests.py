from datetime import date

import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter
from portal.demo.requests import ask_for_an_adjustment
from portal.models import Attachment, Mail, MemberRequest
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.builders import make_member, make_person, make_point, meter, rome
from tests.previews import ticket_of

NOW, DAY = rome("2025-01-28 09:00"), date(2025, 1, 14)
HOUR = first_quarter(DAY) // 4


@pytest.fixture(autouse=True)
def _in_january(time_machine):
    time_machine.move_to(NOW)


def ask(point, person, kind="meter_check", **details):
    return handling.ask(KINDS[kind], point, details, "<b>Please</b>", by=person, now=NOW)


def send_breakdown(client, person, point, typed, week=DAY):
    meter(point, Period.day_of(DAY), 120, skip=[5])
    client.force_login(person)
    return client.post(f"{reverse('request_breakdown', args=[point.code])}?week={week}", {"message": "Fault"} | typed)


def test_a_ticked_hour_is_lowered_to_what_was_drawn_unless_a_value_is_typed(client, point, planner, staff):
    papers = [SimpleUploadedFile(name, b"%PDF-1.7") for name in ("a.pdf", "b.pdf")]
    send_breakdown(client, planner, point, {f"c{HOUR}": "on", f"h{HOUR + 1}": "200.5", "papers": papers})
    asked = MemberRequest.objects.waiting().get()
    assert asked.details == {"hours": [[HOUR, 120_000], [HOUR + 1, 200_500]]}
    assert asked.attachments.count() == 2
    assert "Lower 2 hours" in Mail.objects.get(person=staff).body


@pytest.mark.parametrize(
    ("typed", "week", "cause"),
    [
        ({}, DAY, "at least one hour"),
        ({f"h{HOUR}": "400"}, DAY, "only lowers"),
        ({f"c{HOUR + 5}": "on"}, DAY, "no readings yet"),
        ({f"c{HOUR}": "on", "papers": SimpleUploadedFile("a.pdf", b"text")}, DAY, "cannot be attached"),
        ({}, "2025-03-03", "still open"),
        ({}, "soon", "valid date"),
    ],
)
def test_a_bad_breakdown_request_says_why_and_stores_nothing(client, point, planner, typed, week, cause):
    assert cause in send_breakdown(client, planner, point, typed, week).text
    assert not MemberRequest.objects.exists()
    assert not Attachment.objects.exists()


def test_only_an_authorised_person_asks_for_an_adjustment_or_withdraws_it(client, point, planner, viewer):
    send_breakdown(client, viewer, point, {f"c{HOUR}": "on"})
    assert not MemberRequest.objects.exists()
    with pytest.raises(Refusal, match="authorised"):
        handling.withdraw(ask(point, planner, "breakdown", hours=[[HOUR, 0]]), by=viewer, now=NOW)


def test_a_request_sent_twice_waits_once_and_accepted_twice_acts_once(point, viewer, staff):
    asked = ask(point, viewer)
    with pytest.raises(Refusal, match="already waiting"):
        ask(point, viewer)
    seen_by_another = MemberRequest.objects.get()
    handling.accept(asked, {}, by=staff, now=NOW)
    with pytest.raises(Refusal, match="no longer waiting"):
        handling.accept(seen_by_another, {}, by=staff, now=NOW)
    assert point.meter_checks.count() == 1
    assert "addebitato se non emerge alcun guasto" in Mail.objects.get(person=viewer).body


def test_a_double_click_asks_once_and_keeps_one_copy_of_its_paper(client, point, viewer, settings):
    client.force_login(viewer)
    url = reverse("request_meter_check", args=[point.code])
    typed = {"message": "Please"} | ticket_of(client.get(url))
    answers = [client.send(url, typed | {"papers": SimpleUploadedFile("a.pdf", b"%PDF-")}) for _ in range(2)]
    assert {answer.url for answer in answers} == {reverse("member_request", args=[MemberRequest.objects.get().pk])}
    assert sum(path.is_file() for path in settings.MEDIA_ROOT.rglob("*")) == 1


def test_withdrawing_from_a_page_opened_before_the_answer_undoes_nothing(client, point, viewer, staff):
    asked = ask(point, viewer)
    client.force_login(viewer)
    ticket = ticket_of(client.get(reverse("member_request", args=[asked.pk])))
    handling.accept(asked, {}, by=staff, now=NOW)
    assert "after you opened" in client.post(reverse("withdraw_request", args=[asked.pk]), ticket, follow=True).text
    assert (MemberRequest.objects.get().status, point.meter_checks.count()) == ("accepted", 1)


def test_maintenance_is_only_for_electricity_points(client, point, viewer):
    gas = make_point(point.member, commodity="gas", meter="single")
    client.force_login(viewer)
    listed = client.get(reverse("member_requests")).text
    assert [reverse("request_maintenance", args=[own.code]) in listed for own in (point, gas)] == [True, False]
    assert "Send the request" not in client.get(reverse("request_maintenance", args=[gas.code])).text
    with pytest.raises(Refusal, match="Only an electricity point"):
        ask(gas, viewer, "maintenance")


def test_a_member_without_a_point_is_told_when_it_can_ask(db, client):
    client.force_login(make_person(make_member()))
    assert "once the supplier has entered a supply point" in client.get(reverse("member_requests")).text


def test_a_refused_value_comes_back_as_text(client, point, planner):
    text = send_breakdown(client, planner, point, {f"h{HOUR}": '"><b>'}).text
    assert 'value="&quot;&gt;&lt;b&gt;"' in text
    assert "Tuesday 14 January 2025" in text


def test_declining_needs_a_reason_which_reaches_the_member(client, point, viewer, staff):
    asked = ask(point, viewer)
    with pytest.raises(Refusal, match="Give a reason"):
        handling.decline(asked, " ", by=staff, now=NOW)
    client.force_login(staff)
    client.post(reverse("admin:portal_memberrequest_decline", args=[asked.pk]), {"reason": "Checked <i>already"})
    assert "Checked <i>already" in Mail.objects.get(person=viewer).body
    client.force_login(viewer)
    assert "Checked &lt;i&gt;already" in client.get(reverse("member_request", args=[asked.pk])).text


def test_a_colleague_withdraws_a_request_that_an_outsider_cannot_see(client, point, planner, viewer, outsider, staff):
    pk = ask(point, planner).pk
    client.force_login(outsider)
    assert client.get(reverse("member_request", args=[pk])).status_code == 404
    assert client.post(reverse("withdraw_request", args=[pk])).status_code == 404
    assert point.code not in client.get(reverse("member_requests")).text
    client.force_login(viewer)
    client.post(reverse("withdraw_request", args=[pk]))
    assert MemberRequest.objects.get().status == "withdrawn"
    assert Mail.objects.filter(person=staff).count() == 2


def test_the_list_takes_no_more_queries_as_it_grows(client, point, planner, django_assert_max_num_queries):
    client.force_login(planner)
    ask(point, planner)
    with CaptureQueriesContext(connection) as few:
        client.get(reverse("member_requests"))
    count = len(few)
    for hour in range(HOUR, HOUR + 3):
        ask(point, planner, "breakdown", hours=[[hour, 0]])
    with django_assert_max_num_queries(count):
        assert "4 requests are waiting" in client.get(reverse("member_requests")).text


def test_a_request_goes_to_the_staff_who_may_enter_what_it_asks_for(client, point, viewer):
    clerk = make_person(is_staff=True)
    clerk.user_permissions.set(
        Permission.objects.filter(codename__in=["view_memberrequest", "add_metercheck", "view_maintenance"])
    )
    client.force_login(clerk)
    for kind, status in [("meter_check", 302), ("maintenance", 403)]:
        url = reverse("admin:portal_memberrequest_decline", args=[ask(point, viewer, kind).pk])
        assert client.post(url, {"reason": "No"}).status_code == status
    assert Mail.objects.filter(person=clerk).count() == 1


def test_the_demo_asks_for_the_worst_hours_in_a_row(point, planner):
    meter(point, Period.day_of(DAY), [390] * 8 + [50] * 4 + [400] * 12)
    ask_for_an_adjustment(point.member, NOW)
    assert MemberRequest.objects.waiting().get().details == {"hours": [[HOUR + n, 50_000] for n in range(8, 12)]}


def test_a_breakdown_shows_its_euros_only_to_those_who_may_see_documents(client, point, planner, sign_in_clerk):
    meter(point, Period.week_of(DAY), 400)
    meter(point, Period.day_of(DAY), 120)
    asked = ask(point, planner, "breakdown", hours=[[HOUR + hour, 120_000] for hour in range(24)])
    rights = "view_memberrequest", "add_curveadjustment"
    for name in ("change", "accept"):
        url = reverse(f"admin:portal_memberrequest_{name}", args=[asked.pk])
        sign_in_clerk(*rights)
        page = client.get(url).text
        assert "bonuses would rise" in page
        assert "24 → 0" in page
        assert "€" not in page
        sign_in_clerk(*rights, "view_document")
        assert "would change by €" in client.get(url).text
