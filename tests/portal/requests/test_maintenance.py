from datetime import date

import pytest
from django.urls import reverse

from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.models import Mail, MemberRequest
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.builders import rome
from tests.previews import confirmation, effect_of, previewed, ticket_of

NOW = rome("2025-01-28 09:00")
TERMS = {"start_date": "2025-02-01", "monthly_fee_eur": "90.50", "months": 36, "waived_months": 12}


@pytest.fixture
def asked(point, viewer, time_machine):
    time_machine.move_to(NOW)
    return handling.ask(KINDS["maintenance"], point, {}, "Please", by=viewer, now=NOW)


def quote(office, asked, **changes):
    return office.post(reverse("admin:portal_memberrequest_quote", args=[asked.pk]), TERMS | changes)


def test_the_fee_is_billed_only_once_the_member_has_accepted_it(client, office, asked, point, planner):
    quote(office, asked)
    assert "90,50" in Mail.objects.get(person=planner).body
    assert not point.maintenance.exists()
    client.force_login(planner)
    client.post(reverse("accept_quote", args=[asked.pk]))
    assert point.maintenance.get().paid_period == Period(date(2026, 2, 1), date(2028, 2, 1))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"months": 6}, "cannot be more"),
        ({"start_date": "2024-12-31"}, "Choose 1 January 2025 or a later day"),
        ({"open_until": "2025-01-28T08:00"}, "in the future"),
    ],
)
def test_refused_terms_leave_the_request_waiting(office, asked, changes, cause):
    assert cause in quote(office, asked, **changes).text
    assert MemberRequest.objects.get().is_waiting


def test_the_member_sees_what_ended_months_would_cost_and_confirms_once(
    client, office, asked, point, planner, january, time_machine
):
    quote(office, asked, start_date="2025-01-01", waived_months=0)
    time_machine.move_to(rome("2025-02-05 09:00"))
    client.force_login(planner)
    url = reverse("accept_quote", args=[asked.pk])
    response = client.send(url, ticket_of(client.get(reverse("member_request", args=[asked.pk]))))
    assert (effect_of(response).net_cents, point.maintenance.count()) == (9050, 0)
    client.send(url, confirmation(previewed(response)))
    assert "done already" in client.send(url, confirmation(previewed(response)), follow=True).text
    assert point.maintenance.count() == 1


def test_a_quote_holds_for_thirty_days_unless_staff_say_otherwise(office, asked, planner):
    quote(office, asked)
    with pytest.raises(Refusal, match="expired"):
        handling.accept_quote(asked, by=planner, now=rome("2025-02-27 09:01"))
    handling.accept_quote(asked, by=planner, now=rome("2025-02-27 08:59"))


def test_one_accepted_under_the_first_release_still_opens(client, office, asked, viewer):
    outcome = {"maintenance": 1, "start_date": "2024-02-01", "fee_cents": 9050, "months": 36, "waived": 12}
    MemberRequest.objects.update(status="accepted", outcome=outcome, closed_at=NOW)
    assert "90.50" in office.get(reverse("admin:portal_memberrequest_change", args=[asked.pk])).text
    client.force_login(viewer)
    assert "90.50" in client.get(reverse("member_request", args=[asked.pk])).text
