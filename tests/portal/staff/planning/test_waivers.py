from datetime import date

import pytest
from django.db.models import Sum
from django.urls import reverse

from billing.models import Line, Score
from curves.models import DeadlineOutcome, Waiver
from curves.planning.batch_deadlines import BatchDeadlines
from curves.rules.clock import Period
from curves.rules.readings import Quality
from portal.models import AuditEntry, Mail
from tests.builders import make_contract, make_person, meter, rome, settle
from tests.previews import effect_of, ticket_of

WEEK, LAST = date(2025, 3, 17), date(2025, 3, 31)
NOW = rome("2025-04-05 10:00")
WAIVE = "/admin/curves/waiver/waive/"
TYPED = {"week": WEEK, "reason": "Our server was down"}


@pytest.fixture(autouse=True)
def _april(time_machine):
    time_machine.move_to(NOW)


def supplied(*, is_excluded=True):
    """The week of 3 March is tested for that of the 17th, and estimates are not reliable."""
    point, tested = make_contract(last=LAST).point, Period.week_of(date(2025, 3, 3))
    meter(point, Period(date(2025, 1, 1), tested.start))
    meter(point, tested, quality=Quality.ESTIMATED if is_excluded else Quality.MEASURED)
    meter(point, Period(tested.end, date(2025, 3, 24)))
    # The later weeks stray from the curve, so energy that is carried over to them earns less.
    meter(point, Period.through(date(2025, 3, 24), LAST), 800)
    return point


def status_of(point):
    return Score.objects.get(contract__point=point, span="week", start_date=WEEK).status


def drafted_cents():
    settle(LAST)
    return Line.objects.filter(document__sequence=None).aggregate(sum=Sum("amount_cents", default=0))["sum"]


def withdraw_url(point):
    return reverse("admin:curves_waiver_withdraw", args=[point.waivers.get().pk])


def test_a_waived_week_counts_until_the_waiver_is_withdrawn_and_its_outcome_never_changes(office):
    point = supplied()
    person = make_person(point.member, language="en")
    settle(LAST, issue=True)
    outcomes = list(DeadlineOutcome.objects.order_by("pk").values())
    effect = effect_of(office.send(WAIVE, TYPED))
    assert (status_of(point), Waiver.objects.count(), effect.mailed) == ("excluded", 0, [str(person)])
    office.post(WAIVE, TYPED)
    assert drafted_cents() == effect.net_cents < 0
    assert status_of(point) == "counted"
    assert not BatchDeadlines([point], NOW).verdicts(point, Period.week_of(WEEK))[WEEK].excluded
    assert office.get("/admin/curves/deadlineoutcome/", {"result": "waived"}).context["cl"].result_count == 1
    assert office.get("/admin/curves/deadlineoutcome/", {"result": "excluded"}).context["cl"].result_count == 0
    office.post(withdraw_url(point), {"reason": "It was your gateway"})
    assert (drafted_cents(), status_of(point)) == (0, "excluded")
    assert list(DeadlineOutcome.objects.order_by("pk").values()) == outcomes
    granted, withdrawn = Mail.objects.filter(person=person).order_by("pk")
    assert "Our server was down" in granted.body
    assert "It was your gateway" in withdrawn.body
    assert AuditEntry.objects.filter(model="curves.waiver", use_case="withdraw_waiver").exists()
    office.force_login(person)
    assert "It was your gateway" in office.get(reverse("curve_week", args=[point.code, WEEK])).text


def test_the_member_sees_the_waiver_and_its_reason(office):
    point = supplied()
    office.post(WAIVE, TYPED)
    office.force_login(make_person(point.member))
    for url in (
        reverse("curve_week", args=[point.code, WEEK]),
        reverse("bonus_period", args=[point.code, "week", WEEK]),
    ):
        assert "Our server was down" in office.get(url).text


def test_a_waiver_is_for_one_point_or_for_all_that_are_excluded(office):
    first, second, _in_time = supplied(), supplied(), supplied(is_excluded=False)
    office.post(WAIVE, TYPED | {"point": first.pk})
    assert [each.point for each in Waiver.objects.all()] == [first]
    office.post(WAIVE, TYPED)
    assert [each.point for each in Waiver.objects.order_by("pk")] == [first, second]
    office.post(withdraw_url(first), {"reason": "Wrong week", "for_all": "on"})
    assert not Waiver.objects.filter(withdrawn_at=None).exists()
    office.post(WAIVE, TYPED)
    assert Waiver.objects.filter(withdrawn_at=None).count() == 2


@pytest.mark.parametrize(
    ("typed", "cause"),
    [({"week": "2025-03-10"}, "no exclusion"), ({"week": "2025-03-18"}, "its Monday"), ({"reason": " "}, "required")],
)
def test_a_waiver_needs_an_exclusion_and_a_reason(office, typed, cause):
    supplied()
    assert cause in office.post(WAIVE, TYPED | typed).text
    assert not Waiver.objects.exists()


def test_a_second_click_and_a_second_tab_waive_nothing_more(office):
    supplied()
    first_tab, second_tab = (TYPED | ticket_of(office.get(WAIVE)) for _ in range(2))
    office.post(WAIVE, first_tab)
    assert "done already" in office.post(WAIVE, first_tab, follow=True).text
    assert "no exclusion" in office.post(WAIVE, second_tab).text
    assert Waiver.objects.count() == 1
