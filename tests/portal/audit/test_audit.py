from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.contrib.auth.models import Group, Permission
from django.core.management import call_command
from django.db import IntegrityError, transaction
from django.urls import reverse

from billing.market.indices import set_indices
from billing.models import Document, IndexValue
from curves.models import Authorisation, Member, User
from curves.planning.instructions import give_instruction
from curves.rules.clock import Period
from portal.jobs.instructions import follow_instruction
from portal.models import AuditEntry, Scope
from portal.people.tokens import count_request, issue_token
from tests.builders import make_member, make_person, make_supplier, meter, rome, settle

NOW = rome("2025-06-10 16:00")
TRAIL = "admin:portal_auditentry_changelist"


def latest(model):
    return AuditEntry.objects.filter(model=model).first()


def test_a_revocation_on_a_page_names_the_person_and_their_member(client, viewer):
    token = issue_token("ERP", [Scope.READ], person=viewer, now=NOW)[0]
    client.force_login(viewer)
    with time_machine.travel(NOW, tick=False):
        client.post(reverse("revoke_api_token", args=[token.pk]))
    entry = latest("portal.token")
    assert (entry.channel, entry.actor, entry.member, entry.recorded_at) == ("page", viewer, viewer.member, NOW)
    assert entry.changes == {"revoked_at": ["", "2025-06-10 16:00:00+02:00"]}


def test_a_change_in_the_admin_keeps_old_and_new(client, staff):
    group = Group.objects.create(name="Clerks")
    right = Permission.objects.get(codename="view_member")
    client.force_login(staff)
    client.post(reverse("admin:auth_group_change", args=[group.pk]), {"name": "Desk", "permissions": [right.pk]})
    entries = AuditEntry.objects.filter(channel="admin", actor=staff).order_by("pk")
    assert [entry.changes for entry in entries] == [{"name": ["Clerks", "Desk"]}, {"permissions": ["", str(right)]}]


def test_a_curve_sent_to_the_api_names_the_person_and_the_token(client, point, planner):
    secret = issue_token("ERP", [Scope.CURVES], person=planner, now=NOW)[1]
    with time_machine.travel(NOW):
        client.put(
            f"/api/v1/points/{point.code}/weeks/2025-06-16",
            {"values_kwh": [500] * 168, "reach": "one_week", "personal_code": planner.code},
            content_type="application/json",
            headers={"Authorization": f"Bearer {secret}"},
        )
    entry = latest("curves.curve")
    assert (entry.channel, entry.actor, entry.member) == ("api", planner, point.member)
    assert "ERP" in entry.actor_name


def test_a_command_is_named_and_only_issued_documents_are_recorded(point):
    make_supplier()
    meter(point, Period.month_of(date(2025, 1, 1)))
    settle(date(2025, 1, 31))
    assert Document.objects.exists()
    assert latest("billing.document") is None
    call_command("settle", "--through", "2025-01-31", "--issue")
    entry = latest("billing.document")
    assert (entry.channel, entry.actor_name, entry.member) == ("command", "orobie settle", point.member)
    assert not AuditEntry.objects.filter(model__in=["curves.readingday", "billing.charge", "billing.score"])


def test_a_job_is_named(point, planner):
    give_instruction(point, person=planner, code=planner.code, now=rome("2025-06-09 09:00"))
    meter(point, Period(date(2025, 5, 12), date(2025, 6, 9)), 650)
    with time_machine.travel(NOW):
        follow_instruction.delay(point.pk)
    entry = latest("curves.curve")
    assert (entry.channel, entry.actor_name) == ("job", "instructions.follow_instruction")


def test_a_value_written_in_bulk_is_followed_from_creation_to_deletion(db):
    for value in ("100", "101.5"):
        set_indices({("PUN", date(2025, 1, 1)): Decimal(value)})
    IndexValue.objects.all().delete()
    assert [
        (entry.action, entry.changes["value"]) for entry in AuditEntry.objects.filter(model="billing.indexvalue")
    ] == [
        ("deleted", ["101.5", ""]),
        ("changed", ["100", "101.5"]),
        ("created", ["", "100"]),
    ]


def test_secrets_show_only_as_changed(planner):
    token = issue_token("ERP", [Scope.READ], person=planner, now=NOW)[0]
    planner.set_password("another-password")
    planner.save()
    assert list(latest("curves.user").changes) == ["password"]
    trail = str(list(AuditEntry.objects.values()))
    for secret in (planner.password, token.secret_hash, Authorisation.objects.get().code_hash):
        assert secret not in trail


def test_a_counter_costs_no_query_and_an_unchanged_save_no_entry(viewer, django_assert_num_queries):
    token = issue_token("ERP", [Scope.READ], person=viewer, now=NOW)[0]
    count = AuditEntry.objects.count()
    with django_assert_num_queries(1):
        count_request(token, NOW)
    viewer.save()
    assert AuditEntry.objects.count() == count


@pytest.mark.parametrize("tamper", [lambda rows: rows.update(actor_name="other"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_the_trail(db, tamper):
    make_member()
    with pytest.raises(IntegrityError, match="audit_entry_cannot"), transaction.atomic():
        tamper(AuditEntry.objects.all())


def test_staff_read_only_about_what_they_may_view(client, viewer):
    clerk = make_person(is_staff=True)
    clerk.user_permissions.set(Permission.objects.filter(codename__in=["view_auditentry", "view_member"]))
    Member.objects.update(city="<b>Clusone</b>")
    User.objects.filter(pk=viewer.pk).update(name="Clusone shift leader")
    client.force_login(clerk)
    pages = [
        reverse(TRAIL) + "?q=Clusone",
        reverse("admin:curves_member_history", args=[viewer.member_id]),
        reverse("admin:portal_auditentry_change", args=[latest("curves.member").pk]),
    ]
    for url in pages:
        text = client.get(url).text
        assert "&lt;b&gt;Clusone" in text
        assert "shift leader" not in text
    assert client.get(reverse("admin:portal_auditentry_change", args=[latest("curves.user").pk])).status_code == 302
