from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.contracts.editing import renewal_terms, save_contract, set_terms
from billing.models import Contract, Line
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.models import Mail, MemberRequest
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.builders import make_contract, make_point, make_supplier, meter, rome, settle
from tests.previews import confirmation, effect_of, filled_in, previewed, ticket_of

NOW, UNTIL = rome("2025-01-20 09:00"), rome("2025-01-22 12:00")


@pytest.fixture
def contract(db, time_machine):
    time_machine.move_to(NOW)
    made = Contract(
        point=make_point(), plan_code="pun_hourly", start_date=date(2025, 1, 1), last_date=date(2025, 12, 31)
    )
    save_contract(made)
    set_terms(made, made.start_date, {})
    return made


def ask(point, person, now=NOW):
    return handling.ask(KINDS["fixed_price"], point, {}, "", by=person, now=now)


def quoted(point, person, staff):
    asked = ask(point, person)
    handling.accept(asked, {"price_eur_mwh": Decimal(120), "open_until": UNTIL}, by=staff, now=NOW)
    return asked


def prices(contract):
    terms = Contract.objects.get(pk=contract.pk).plan_terms
    return [terms.on(date(2025, month, 1)).fixed_price for month in (1, 2, 12)]


def test_an_accepted_quote_is_billed_from_the_next_month_through_later_terms(client, contract, viewer, planner, staff):
    set_terms(contract, date(2025, 6, 1), {"losses_percent": 4})
    client.force_login(viewer)
    client.post(reverse("request_fixed_price", args=[contract.point.code]))
    asked = MemberRequest.objects.get()
    client.force_login(staff)
    quote_url = reverse("admin:portal_memberrequest_quote", args=[asked.pk])
    assert "27 January 2025" in client.get(quote_url).text
    assert "in the future" in client.post(quote_url, {"price_eur_mwh": "120.5", "open_until": "2025-01-19T12:00"}).text
    client.post(quote_url, {"price_eur_mwh": "120.5", "open_until": "2025-01-22T12:00"})
    assert "22 gennaio 2025 alle 12:00" in Mail.objects.get(person=planner).body
    assert prices(contract) == [None] * 3

    client.force_login(planner)
    assert "Accept the quote" in client.get(reverse("member_request", args=[asked.pk])).text
    client.post(reverse("accept_quote", args=[asked.pk]))
    assert prices(contract) == [None, Decimal("120.5"), Decimal("120.5")]
    assert Contract.objects.get().plan_terms.latest.losses_percent == 4
    assert renewal_terms(Contract.objects.get()).fixed_price is None
    assert Mail.objects.filter(person=staff, body__contains="has accepted the quote").exists()

    meter(contract.point, Period.month_of(date(2025, 2, 1)), 100)
    settle(date(2025, 2, 28), now=rome("2025-03-12 09:00"))
    # 672 hours of 100 kWh, at 120.50 euro/MWh.
    assert sum(line.amount_cents for line in Line.objects.filter(code="energy")) == 809_760


def test_a_quote_not_accepted_in_time_by_an_authorised_colleague_changes_nothing(
    contract, viewer, planner, outsider, staff
):
    asked = quoted(contract.point, viewer, staff)
    late = UNTIL + timedelta(seconds=1)
    for person, now, cause in [(viewer, NOW, "authorised"), (outsider, NOW, "authorised"), (planner, late, "expired")]:
        with pytest.raises(Refusal, match=cause):
            handling.accept_quote(asked, by=person, now=now)
    assert prices(contract) == [None] * 3


@pytest.mark.parametrize(
    ("quoted_on", "accepted_on", "first_month"),
    [
        # Asked on Monday 20 January, so the five working days end on the 27th.
        ("01-27", "01-31", 2),
        ("01-27", "02-28", 2),
        ("01-27", "03-01", 3),
        ("01-28", "01-31", 2),
        ("01-28", "02-01", 3),
        ("04-10", "04-11", 5),
    ],
)
def test_a_late_quote_starts_after_its_acceptance_and_none_reaches_an_ended_month(
    contract, planner, staff, quoted_on, accepted_on, first_month
):
    asked, terms = ask(contract.point, planner), {"price_eur_mwh": Decimal(120), "open_until": rome("2025-06-01")}
    handling.accept(asked, terms, by=staff, now=rome(f"2025-{quoted_on} 23:30"))
    offered = KINDS["fixed_price"].summary(MemberRequest.objects.get())
    assert ("month after acceptance" if quoted_on > "01-27" else "keep their price") in offered
    handling.accept_quote(asked, by=planner, now=rome(f"2025-{accepted_on} 00:30"))
    stored = Contract.objects.get().plan_terms
    fixed = [month for month in range(1, 13) if stored.on(date(2025, month, 1)).fixed_price]
    assert fixed == list(range(first_month, 13))
    assert contract.terms.last().values == {"fixed_price": "120"}
    assert f"from 1 {date(2025, first_month, 1):%B} 2025" in KINDS["fixed_price"].summary(MemberRequest.objects.get())


def test_a_quote_too_late_for_any_month_is_refused(contract, planner, staff):
    terms = {"price_eur_mwh": Decimal(120), "open_until": rome("2025-12-20")}
    with pytest.raises(Refusal, match="ends before"):
        handling.accept(ask(contract.point, planner), terms, by=staff, now=rome("2025-12-10"))


def test_a_price_accepted_under_the_first_release_still_shows_the_day_on_which_it_started(contract, planner):
    asked = ask(contract.point, planner)
    asked.status, asked.closed_at = "accepted", rome("2025-04-10")
    asked.outcome = {"price_eur_mwh": "120", "open_until": "2025-04-12T12:00:00+02:00"}
    assert "from 1 February 2025" in KINDS["fixed_price"].summary(asked)


@pytest.mark.parametrize("has_seen_preview", [False, True])
def test_a_quote_replaced_since_the_page_was_opened_is_not_accepted(client, contract, planner, staff, has_seen_preview):
    asked = quoted(contract.point, planner, staff)
    client.force_login(planner)
    url, sent = (
        reverse("accept_quote", args=[asked.pk]),
        ticket_of(client.get(reverse("member_request", args=[asked.pk]))),
    )
    if has_seen_preview:
        response = client.send(url, sent)
        assert "from 1 February 2025" in effect_of(response).notes[0]
        sent = confirmation(previewed(response))
    handling.withdraw_quote(asked, "A typing error", now=NOW)
    handling.accept(asked, {"price_eur_mwh": Decimal(210), "open_until": UNTIL}, by=staff, now=NOW)
    assert "after you opened" in client.post(url, sent, follow=True).text
    assert prices(contract) == [None] * 3
    assert Mail.objects.filter(person=planner, body__contains="210").exists()


def test_staff_withdraw_a_quote_with_a_reason_until_it_is_accepted(client, contract, viewer, planner, staff):
    asked = quoted(contract.point, viewer, staff)
    client.force_login(staff)
    client.post(reverse("admin:portal_memberrequest_withdraw_quote", args=[asked.pk]), {"reason": "A typing error"})
    assert {mail.person for mail in Mail.objects.filter(body__contains="A typing error")} == {viewer, planner}
    client.force_login(planner)
    assert "has withdrawn its quote" in client.get(reverse("member_request", args=[asked.pk])).text
    with pytest.raises(Refusal, match="no quote to accept"):
        handling.accept_quote(asked, by=planner, now=NOW)
    handling.accept(asked, {"price_eur_mwh": Decimal(210), "open_until": UNTIL}, by=staff, now=NOW)
    handling.accept_quote(asked, by=planner, now=NOW)
    with pytest.raises(Refusal, match="no quote to withdraw"):
        handling.withdraw_quote(asked, "Too low", now=NOW)


def test_a_quote_heads_the_list_until_it_expires(client, point, planner, staff, time_machine):
    asked = quoted(point, planner, staff)
    client.force_login(planner)
    assert "1 quote is waiting for your decision" in client.get(reverse("member_requests")).text
    time_machine.move_to(UNTIL + timedelta(seconds=1))
    listed = client.get(reverse("member_requests")).text
    assert ("No request is waiting" in listed, "Quote expired" in listed) == (True, True)
    assert "The quote has expired" in client.get(reverse("member_request", args=[asked.pk])).text
    client.force_login(staff)
    assert "Quote expired" in client.get(reverse("admin:portal_memberrequest_changelist")).text


@pytest.mark.parametrize("page", ["price", "contract"])
def test_the_option_is_shown_beside_the_price_until_it_is_taken(client, contract, point, viewer, page):
    client.force_login(viewer)
    url, link = (reverse(name, args=[point.code]) for name in (page, "request_fixed_price"))
    assert link in client.get(url).text
    set_terms(contract, date(2025, 2, 1), {"fixed_price": 100})
    assert link not in client.get(url).text


def test_a_price_is_fixed_once(point, planner, staff):
    first, second = quoted(point, planner, staff), quoted(point, planner, staff)
    handling.accept_quote(first, by=planner, now=UNTIL)
    for asked, cause in [(first, "no quote"), (second, "already has a fixed price")]:
        with pytest.raises(Refusal, match=cause):
            handling.accept_quote(asked, by=planner, now=NOW)


def test_the_form_gives_way_to_every_obstacle_and_a_new_month_counts_afresh(client, point, viewer):
    for _ in range(2):
        handling.withdraw(ask(point, viewer), by=viewer, now=NOW)
    make_supplier(suspends_quotes=True)
    client.force_login(viewer)
    for send in (client.get, client.post):
        text = send(reverse("request_fixed_price", args=[point.code])).text
        assert ("asked twice" in text, "suspended" in text, "Send the request" in text) == (True, True, False)
    make_supplier(suspends_quotes=False)
    assert ask(point, viewer, rome("2025-02-01 00:00")).is_waiting


def test_each_point_is_offered_only_what_its_contract_has(client, contract, point, planner):
    with_curves = make_contract(make_point(point.member)).point
    client.force_login(planner)

    def offered(kind):
        text = client.get(reverse("member_requests")).text
        return [own for own in (point, with_curves) if reverse(f"request_{kind}", args=[own.code]) in text]

    assert (offered("fixed_price"), offered("breakdown")) == ([point], [with_curves])
    set_terms(contract, date(2025, 2, 1), {"fixed_price": 100})
    assert offered("fixed_price") == []
    with pytest.raises(Refusal, match="no fixed-price option"):
        ask(with_curves, planner)
    with pytest.raises(Refusal, match="ends before"):
        ask(point, planner, rome("2025-12-10 09:00"))


def test_the_member_is_told_when_staff_withdraw_an_accepted_price_and_when_it_is_back(client, contract, planner, staff):
    asked = quoted(contract.point, planner, staff)
    handling.accept_quote(asked, by=planner, now=NOW)
    Mail.objects.all().delete()
    client.force_login(staff)
    client.post(reverse("admin:billing_contract_withdraw_terms", args=[contract.pk]), {"reason": "A slip"})
    assert prices(contract) == [None] * 3
    assert "A slip" not in Mail.objects.get(person=planner).body
    assert "ha ritirato" in Mail.objects.get(person=planner).body
    client.force_login(planner)
    page = reverse("member_request", args=[asked.pk])
    assert "has withdrawn this fixed price" in client.get(page).text

    client.force_login(staff)
    url = reverse("admin:billing_contract_terms", args=[contract.pk])
    client.post(url, filled_in(client.get(f"{url}?from=2025-02-01")) | {"fixed_price": "120"})
    client.force_login(planner)
    assert "The request was accepted" in client.get(page).text
    assert Mail.objects.filter(person=planner).count() == 2
