from datetime import date

import pytest
import time_machine
from django.urls import reverse

from curves.rules.clock import Period
from portal.jobs import notices
from portal.mail.bulletins import publish_bulletin
from portal.mail.choices import choose
from portal.models import Bulletin, Mail
from tests.builders import make_person, rome

MONDAY = rome("2025-06-09 09:00")


def june(first, last):
    return Period.through(date(2025, 6, first), date(2025, 6, last))


def test_subscribers_get_it_weekly_and_daily_at_high_risk(planner, jobs_run):
    subscriber = make_person(planner.member, joined_at=MONDAY)
    choose(subscriber, ["risk_bulletin"])
    type(planner).objects.update(joined_at=MONDAY)
    publish_bulletin(june(9, 22), "low", "Calm", MONDAY)
    publish_bulletin(june(11, 12), "high", "Heat & <storms>", MONDAY)
    for day in (9, 9, 10, 11, 11, 12, 13, 16, 17, 23):
        with time_machine.travel(now := rome(f"2025-06-{day:02} 10:00"), tick=False), jobs_run():
            notices.sweep(now)
    mails = Mail.objects.filter(key__startswith="risk_bulletin").order_by("pk")
    assert [(mail.person, mail.posted_at.day) for mail in mails] == [(subscriber, day) for day in (9, 11, 12, 16)]
    assert "Heat & <storms>" in mails[1].body


@time_machine.travel(MONDAY)
def test_home_warns_only_while_the_risk_is_high(client, viewer):
    client.force_login(viewer)
    assert "No bulletin covers today" in client.get(reverse("bulletin")).text
    publish_bulletin(june(9, 9), "high", "<b>Heat</b>", MONDAY)
    assert "The risk of black-outs is high" in client.get(reverse("home"), follow=True).text
    assert "&lt;b&gt;Heat" in client.get(reverse("bulletin")).text
    publish_bulletin(june(9, 15), "medium", "Better", MONDAY)
    publish_bulletin(june(16, 17), "high", "Worse", MONDAY)
    assert "The risk of black-outs" not in client.get(reverse("home"), follow=True).text
    assert "Worse" in client.get(reverse("bulletin")).text


@pytest.mark.parametrize(("first", "last", "stored"), [(9, 15, 1), (15, 10, 0), (1, 8, 0)])
@time_machine.travel(MONDAY)
def test_staff_publish_once_for_days_that_are_not_past(client, staff, first, last, stored):
    client.force_login(staff)
    form = {"start_date": date(2025, 6, first), "last_date": date(2025, 6, last), "risk": "low", "text": "Calm"}
    for _ in range(2):
        assert client.post(reverse("admin:portal_bulletin_publish"), form, follow=True).status_code == 200
    assert Bulletin.objects.count() == stored
