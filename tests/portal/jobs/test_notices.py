from datetime import date

import numpy as np
import pytest
import time_machine

from billing.contracts.editing import set_terms
from curves.models import Curve, User
from curves.planning.deadlines import extend_deadline, record_outcomes
from curves.planning.drafts import save_draft
from curves.planning.instructions import give_instruction
from curves.planning.submit import add_version
from curves.rules.clock import Period
from curves.rules.in_force import Reach
from curves.rules.readings import Source
from portal.jobs import notices
from portal.mail import outbox
from portal.mail.choices import choose
from portal.mail.kinds import KINDS
from portal.models import Mail
from tests.builders import flat, make_contract, meter, rome, settle

WEEK = date(2025, 1, 20)


@pytest.fixture
def told(planner, viewer, outsider, jobs_run):
    """Sweep twice at a moment, and return the new mail of one kind."""
    User.objects.update(joined_at=rome("2024-12-01"), language="en")

    def sweep(kind, moment):
        before = list(Mail.objects.values_list("pk", flat=True))
        for _ in range(2):
            with time_machine.travel(rome(moment)), jobs_run():
                notices.sweep(rome(moment))
        return list(Mail.objects.filter(key__startswith=f"{kind}:").exclude(pk__in=before).exclude(person=outsider))

    return sweep


def confirm(point, moment, origin=Curve.Origin.PAGE, kwh=300):
    return add_version(point, WEEK, Reach.ONE_WEEK, flat(kwh), origin, rome(moment))


def test_authorised_people_are_reminded_once_on_the_day_before(told, planner, point):
    assert told("reminder", "2025-01-13 12:00") == told("reminder", "2025-01-14 08:59") == []
    [mail] = told("reminder", "2025-01-14 09:00")
    assert (mail.person, mail.sent_at is not None) == (planner, True)
    assert mail.subject == f"{point.code}: plan the week by Wednesday 15 January 2025 at 16:00"
    assert f"/curve/{WEEK}/" in mail.body
    assert "/accounts/notifications/" in mail.body
    assert told("reminder", "2025-01-15 09:00") == []


def test_the_reminder_says_that_a_draft_does_not_count(told, planner, point):
    save_draft(point, WEEK, flat(500), person=planner, now=rome("2025-01-13"))
    assert ["There is a draft" in mail.body for mail in told("reminder", "2025-01-14 09:00")] == [True]


def test_the_reminder_does_not_promise_the_curve_in_force_under_a_standing_instruction(told, planner, point):
    give_instruction(point, person=planner, code=planner.code, now=rome("2025-01-13"))
    [mail] = told("reminder", "2025-01-14 09:00")
    assert ("by standing instruction" in mail.body, "nothing to do" in mail.body) == (True, False)


def test_a_planned_week_needs_no_reminder(told, point):
    confirm(point, "2025-01-13")
    assert told("reminder", "2025-01-14 10:00") == []


def test_the_reminder_follows_the_contracts_own_deadline(told, point):
    point.supplies.get().terms.update(values={"max_power_kw": 1000, "deadline_weekday": 3})
    assert told("reminder", "2025-01-14 10:00") == []
    assert ["Thursday 16" in mail.subject for mail in told("reminder", "2025-01-15 10:00")] == [True]


def test_a_move_to_friday_and_an_extension_are_each_told(told, point, staff):
    point.supplies.update(entered_at=rome("2025-01-01"))
    meter(point, Period.week_of(date(2025, 1, 6)), skip=range(20))
    record_outcomes(point, rome("2025-01-15 16:01"))
    [moved] = told("deadline_moved", "2025-01-15 16:02")
    assert "Friday 17 January 2025 at 12:00" in moved.subject
    assert "148, where 152 are needed" in moved.body
    extend_deadline(point, WEEK, rome("2025-01-18 10:00"), reason="Down & <out>", by=staff, now=rome("2025-01-17"))
    [extended] = told("deadline_extended", "2025-01-17 00:01")
    assert "Saturday 18 January 2025 at 10:00" in extended.subject
    assert "Down & <out>" in extended.body


@pytest.mark.parametrize("origin", Curve.Origin)
def test_every_version_but_a_books_has_a_receipt(told, point, origin):
    confirm(point, "2025-01-13 10:00", origin)
    found = ["50,400" in mail.body for mail in told("receipt", "2025-01-13 10:01")]
    assert found == ([] if origin == Curve.Origin.BOOK else [True])


def test_nobody_hears_old_news_or_what_came_before_they_joined(told, point):
    confirm(point, "2025-01-02")
    assert told("receipt", "2025-01-13") == []
    confirm(point, "2025-01-13", kwh=200)
    User.objects.update(joined_at=rome("2025-01-13 09:00"))
    assert told("receipt", "2025-01-13 10:00") == []


def test_mail_follows_each_persons_choice_and_language(told, point, planner, viewer):
    choose(planner, [])
    choose(viewer, ["receipt"])
    User.objects.update(language="it")
    confirm(point, "2025-01-13 10:00")
    [mail] = told("receipt", "2025-01-13 10:01")
    assert mail.person == viewer
    assert "ricevuta" in mail.subject


def test_a_crash_loses_nothing(told, point, monkeypatch):
    confirm(point, "2025-01-13 10:00")
    with monkeypatch.context() as broken:
        broken.setattr(outbox, "compose", None)
        assert told("receipt", "2025-01-13 10:01") == []
    assert len(told("receipt", "2025-01-13 10:02")) == 1


def test_each_tier_at_risk_is_told_once(told, point):
    meter(point, Period(date(2025, 1, 1), WEEK))
    counts = []
    for day, deviating in zip(range(20, 25), [1, 1, 0, 1, 1], strict=True):
        moment = f"2025-01-{day + 1} 00:30"
        hourly_kwh = np.where(np.arange(24) < deviating, 500, 400)
        meter(point, Period.day_of(date(2025, 1, day)), hourly_kwh, source=Source.TELEMETRY, at=rome(moment))
        counts.append(len(told("tier_at_risk", moment)))
    assert counts == [0, 1, 0, 0, 1]


def test_only_last_weeks_result_is_told(told, point):
    meter(point, Period(date(2025, 1, 1), date(2025, 2, 3)))
    settle(date(2025, 2, 2), now=rome("2025-02-03 01:00"))
    # 67.2 MWh at 0.52 and at 0.77.
    assert [mail.subject[-13:] for mail in told("weekly_result", "2025-02-03 02:00")] == ["earned €86.68"] * 2


def test_a_week_of_start_up_is_not_said_to_have_earned_nothing(told, contract, point):
    set_terms(contract, contract.start_date, {"max_power_kw": 1000, "energy_price": 60, "startup_months": 3})
    meter(point, Period(date(2025, 1, 1), date(2025, 1, 13)))
    settle(date(2025, 1, 12), now=rome("2025-01-13 01:00"))
    assert [mail.subject[-13:] for mail in told("weekly_result", "2025-01-13 02:00")] == ["is not scored"] * 2


def test_a_backlog_of_statements_tells_only_of_the_recent_ones(told, point, planner):
    meter(point, Period(date(2025, 1, 1), date(2025, 6, 1)))
    settle(date(2025, 5, 31), issue=True, now=rome("2025-06-10"))
    subjects = {mail.subject for mail in told("statement_ready", "2025-06-10 00:01") if mail.person == planner}
    assert subjects == {"Your statement for April 2025 is ready", "Your statement for May 2025 is ready"}


def test_a_sweep_with_nothing_to_say_costs_one_query_a_kind(told, django_assert_num_queries, jobs_run):
    for _ in range(3):
        make_contract()
    told("reminder", "2025-01-14 10:00")
    with django_assert_num_queries(len(KINDS)), jobs_run():
        notices.sweep(rome("2025-01-14 10:01"))
