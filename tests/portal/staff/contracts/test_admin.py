from datetime import date
from decimal import Decimal

from django.urls import reverse

from billing.contracts.editing import set_terms
from billing.models import Contract
from billing.plans import PLANS
from tests import builders

ADD = "/admin/billing/contract/add/"
YEAR = {"start_date": "2025-01-01", "last_date": "2025-12-31"}
PRICES = {"max_power_kw": "900", "energy_price": "61.25"}


def untouched(form):
    """What a browser sends back for a form that nobody typed in."""
    return {
        field.name: str(field.value()) for field in form if field.value() is not None and field.value() is not False
    }


def change_terms(client, contract, day, changes):
    url = f"{reverse('admin:billing_contract_terms', args=[contract.pk])}?from={day}"
    return client.post(url, untouched(client.get(url).context["form"]) | changes)


def add_contract(client, point, changes):
    return client.post(ADD, untouched(client.get(ADD).context["terms_form"]) | YEAR | {"point": point.pk} | changes)


def test_a_new_contract_gets_what_was_typed_and_the_defaults(office):
    add_contract(office, builders.make_point(), PRICES)
    assert Contract.objects.get().plan_terms.first == PLANS["orobie"].terms(**PRICES)


def test_a_contract_with_bad_terms_is_not_stored(office):
    response = add_contract(office, builders.make_point(), {"max_power_kw": "0"})
    assert set(response.context["terms_form"].errors) == {"max_power_kw", "energy_price"}
    assert not Contract.objects.exists()


def test_italian_takes_a_decimal_comma_and_questions_a_thousands_point(office):
    office.cookies["django_language"] = "it"
    point = builders.make_point()
    refused = add_contract(office, point, {"max_power_kw": "1.100", "energy_price": "61,25"})
    assert list(refused.context["terms_form"].errors) == ["max_power_kw"]
    add_contract(office, point, {"max_power_kw": "1100", "energy_price": "61,25"})
    assert Contract.objects.get().plan_terms.first.energy_price == Decimal("61.25")


def test_an_overlap_or_an_unsuited_point_is_refused(office, point):
    assert "overlap the contract" in add_contract(office, point, PRICES).text
    assert "does not suit" in add_contract(office, builders.make_point(commodity="gas"), PRICES).text


def test_a_change_starts_from_the_terms_in_force_and_leaves_the_past(office, contract):
    set_terms(contract, date(2025, 3, 1), {"max_power_kw": 800, "energy_price": 70})
    change_terms(office, contract, "2025-06-01", {"monthly_fee": "5"})
    found = [(since.month, t.max_power_kw, t.energy_price, t.monthly_fee) for since, t in contract.plan_terms.changes]
    assert found == [(1, 1000, 60, 1000), (3, 800, 70, 0), (6, 800, 70, 5)]


def test_tiers_are_dropped_by_emptying_and_added_in_the_spare_row(office, contract):
    rows = {"0.up_to": "", "0.rate": "", "3.up_to": "9", "3.rate": "0"}
    change_terms(office, contract, "2025-06-01", {f"programming_week.{name}": value for name, value in rows.items()})
    tiers = contract.plan_terms.latest.programming_week
    assert [(tier.up_to, tier.rate) for tier in tiers] == [(4, Decimal("0.26")), (6, Decimal("0.13")), (9, 0)]


def test_a_half_filled_tier_is_marked_in_its_own_row(office, contract):
    emptied = {f"programming_week.{name}": "" for name in ("0.up_to", "0.rate", "2.rate")}
    assert list(change_terms(office, contract, "2025-06-01", emptied).context["form"].errors) == [
        "programming_week.2.rate"
    ]


def test_tiers_out_of_order_are_refused(office, contract):
    assert "Tiers go from" in change_terms(office, contract, "2025-06-01", {"regularity_week.1.up_to": "1"}).text


def test_win_win_and_loyalty_are_typed_in_shown_and_kept(office, contract):
    typed = {"win_win.alpha": "0.6", "loyalty.0.from": "2023-01-01", "loyalty.0.to": "2025-12-31"}
    change_terms(office, contract, "2025-01-01", typed)
    change_terms(office, contract, "2025-06-01", {"monthly_fee": "5"})
    terms = Contract.objects.get().plan_terms.latest
    assert (terms.monthly_fee, terms.win_win.alpha, terms.win_win.reference) == (5, Decimal("0.6"), 41)
    assert [window.last_day for window in terms.loyalty] == [date(2025, 12, 31)]
    assert "1 January 2023" in office.get(reverse("admin:billing_contract_change", args=[contract.pk])).text


def test_half_a_collar_is_refused(office, contract):
    response = change_terms(office, contract, "2025-01-01", {"win_win.alpha": "0.6", "win_win.floor": "30"})
    assert "A collar needs its floor" in response.text
