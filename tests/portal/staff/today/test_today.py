from datetime import date

import time_machine
from django.contrib.auth.models import Permission
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curves.models import Curve, QualityCheck
from curves.planning.submit import add_version
from curves.rules.clock import Period
from curves.rules.in_force import Reach
from tests.builders import flat, make_contract, make_person, make_point, make_supplier, meter, rome, settle

NOW = rome("2025-11-12 10:00")


def waiting(client):
    return {chore.entry.model: (chore, found) for chore, found in client.get("/admin/").context["waiting"]}


@time_machine.travel(NOW)
def test_each_count_opens_a_list_of_just_those(client, staff):
    lapsing, renewed = make_contract(), make_contract()
    make_contract(renewed.point, date(2026, 1, 1), date(2026, 12, 31))
    add_version(renewed.point, date(2025, 11, 17), Reach.ONE_WEEK, flat(1), Curve.Origin.BOOK, NOW)
    QualityCheck.objects.create(point=lapsing.point, revision=0, due_at=NOW, silent_since_at=NOW)
    meter(lapsing.point, Period.month_of(date(2025, 1, 1)))
    settle(date(2025, 1, 31))
    client.force_login(staff)
    work = waiting(client)
    assert [found.number for _, found in work.values()] == [1, 1, 1, 1]
    lists = {model: client.get(f"{chore.entry.link}?{found.query}").context for model, (chore, found) in work.items()}
    assert list(lists["curves.supplypoint"]["cl"].result_list) == [lapsing.point]
    assert list(lists["billing.contract"]["cl"].result_list) == [lapsing]
    assert list(lists["curves.qualitycheck"]["page"]) == [lapsing.point]
    assert lists["billing.document"]["month"] == date(2025, 1, 1)


@time_machine.travel(NOW)
def test_staff_see_only_the_counts_that_they_may_open(client, contract):
    clerk = make_person(is_staff=True)
    clerk.user_permissions.add(Permission.objects.get(codename="view_contract"))
    client.force_login(clerk)
    assert list(waiting(client)) == ["billing.contract"]


@time_machine.travel(NOW)
def test_more_points_take_no_more_queries(client, staff, contract, django_assert_max_num_queries):
    client.force_login(staff)
    client.get("/admin/")
    with CaptureQueriesContext(connection) as few:
        client.get("/admin/")
    allowed = len(few)
    for _ in range(3):
        make_contract()
    with django_assert_max_num_queries(allowed):
        client.get("/admin/")


def test_an_empty_installation_says_where_to_start_and_every_count_opens(client, staff, settings):
    settings.MAIL_URL = ""
    client.force_login(staff)
    context = client.get("/admin/").context
    assert [step.link for step in context["steps"]] == [
        "/admin/billing/supplier/",
        "/admin/curves/member/take_on/",
        "/admin/portal/failedjob/status/",
    ]
    for chore, found in context["clear"]:
        assert client.get(f"{chore.entry.link}?{found.query}").status_code == 200


@time_machine.travel(NOW)
def test_a_first_member_is_followed_from_its_checklist_to_its_readings(office, settings):
    def next_steps():
        context = office.get("/admin/").context
        lacks = [(found.query, found.number) for _chore, found in context["waiting"] if "lacks" in found.query]
        for query, _number in lacks:
            assert list(office.get(f"/admin/curves/supplypoint/?{query}").context["cl"].result_list) == [point]
        return [step.link for step in context["steps"]], lacks

    settings.MAIL_URL = "smtp://127.0.0.1"
    make_supplier()
    point = make_point()
    assert next_steps() == ([f"/admin/curves/member/{point.member_id}/checklist/"], [("lacks=contract", 1)])
    make_contract(point, typical_kwh=None)
    assert next_steps() == (["/admin/curves/import/upload/"], [("lacks=curve", 1)])
    meter(point, Period.day_of(date(2025, 1, 1)))
    assert next_steps()[0] == []
