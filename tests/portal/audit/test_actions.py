from datetime import date

import pytest
from django.urls import reverse

from billing.contracts.editing import end_early, renew, renewal_terms
from curves.actions import Action, recorded_as
from curves.planning.deadlines import extend_deadline
from curves.refusals import Refusal
from portal.models import AuditEntry
from tests.builders import make_member, rome

REASON = "=Storm <b>damage</b>"


def purposes(since):
    return set(AuditEntry.objects.filter(pk__gt=since.pk).values_list("use_case", "reason"))


def test_a_use_case_names_its_changes(contract):
    before = AuditEntry.objects.first()
    end_early(contract, date(2025, 6, 30))
    assert purposes(before) == {("end_early", "")}


def test_the_outermost_name_stands_for_all_that_it_calls(contract):
    before = AuditEntry.objects.first()
    renew(contract, date(2026, 12, 31), renewal_terms(contract).model_dump())
    assert purposes(before) == {("renew", "")}


@pytest.mark.parametrize(("outer", "kept"), [(" ", "Inner"), ("Outer", "Outer")])
def test_an_inner_reason_counts_where_the_outer_gives_none(contract, outer, kept):
    before = AuditEntry.objects.first()
    with recorded_as(Action.ACCEPT_REQUEST, outer), recorded_as(Action.ADJUST_CURVE, "Inner"):
        make_member()
    assert purposes(before) == {("accept_request", kept)}


def test_a_name_ends_with_its_use_case_even_if_that_refuses(contract):
    before = AuditEntry.objects.first()
    with pytest.raises(Refusal):
        end_early(contract, date(2030, 1, 1))
    make_member()
    assert purposes(before) == {("", "")}


def test_the_list_the_entry_and_the_csv_show_the_action_and_the_reason_as_text(client, point, staff):
    extend_deadline(
        point, date(2025, 6, 16), rome("2025-06-15 12:00"), reason=REASON, by=staff, now=rome("2025-06-10 09:00")
    )
    entry = AuditEntry.objects.first()
    client.force_login(staff)
    trail, only = reverse("admin:portal_auditentry_changelist"), "?action__exact=extend_deadline"
    for url in (trail + only, reverse("admin:portal_auditentry_change", args=[entry.pk])):
        text = client.get(url).text
        assert "Extend a deadline (created)" in text
        assert "=Storm &lt;b&gt;damage" in text
    rows = client.get(f"{trail}list.csv{only}").getvalue().decode()
    assert rows.count("(created)") == 1
    assert rows.rstrip().endswith(f"'{REASON}")


def test_an_objects_history_shows_both(client, contract, staff):
    with recorded_as(Action.END_EARLY, REASON):
        end_early(contract, date(2025, 6, 30))
    client.force_login(staff)
    text = client.get(reverse("admin:billing_contract_history", args=[contract.pk])).text
    assert "End early (changed)" in text
    assert "<q>=Storm &lt;b&gt;damage" in text
