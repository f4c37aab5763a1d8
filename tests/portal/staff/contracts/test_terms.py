from datetime import date

import pytest
from django.urls import reverse

from billing.contracts.changes import change_terms as change
from billing.contracts.changes import withdraw_change
from billing.contracts.editing import set_terms, stored_terms
from curves.refusals import Refusal
from portal.models import AuditEntry
from tests.portal.staff.contracts.test_admin import change_terms, untouched
from tests.previews import effect_of, ticket_of

JANUARY, MARCH, JULY, OCTOBER = (date(2025, month, 1) for month in (1, 3, 7, 10))


def found(contract, term):
    return [getattr(stored_terms(contract).on(day), term) for day in (JANUARY, MARCH, JULY, OCTOBER)]


def test_the_form_holds_the_terms_of_its_day_and_stores_only_the_edit(office, contract):
    change_terms(office, contract, "2025-10-01", {"energy_price": "150"})
    change_terms(office, contract, "2025-03-01", {"payment_days": "60"})
    assert found(contract, "energy_price") == [60, 60, 60, 150]
    assert found(contract, "payment_days") == [30, 60, 60, 60]
    assert contract.terms.get(start_date=MARCH).values == {"payment_days": 60}


def test_an_edit_stops_at_the_change_that_sets_its_term_and_the_preview_says_so(office, contract):
    change(contract, JULY, {"energy_price": 70})
    url = f"{reverse('admin:billing_contract_terms', args=[contract.pk])}?from={MARCH}"
    typed = untouched(office.get(url).context["form"]) | {"energy_price": "65"}
    reach, stop = effect_of(office.send(url, typed)).notes
    assert "30 June 2025: 60 €/MWh → 65 €/MWh" in reach
    assert "stays as it is from 1 July 2025" in stop
    office.post(url, typed)
    assert found(contract, "energy_price") == [60, 65, 70, 70]


def test_a_later_change_keeps_its_term_though_an_earlier_one_once_matched_it(contract):
    change(contract, JULY, {"energy_price": 70})
    change(contract, MARCH, {"energy_price": 70})
    withdraw_change(contract, MARCH, "Too soon")
    assert found(contract, "energy_price") == [60, 60, 70, 70]


def test_terms_stored_whole_keep_their_meaning(contract):
    contract.terms.create(start_date=JULY, values={"max_power_kw": 1000, "energy_price": 70})
    change(contract, MARCH, {"payment_days": 60})
    assert found(contract, "payment_days") == [30, 60, 30, 30]
    assert found(contract, "monthly_fee") == [1000, 1000, 0, 0]


def test_giving_all_the_terms_replaces_a_partial_change(contract):
    change(contract, JULY, {"payment_days": 60})
    assert set_terms(contract, JULY, {"max_power_kw": 1000, "energy_price": 70})
    assert not set_terms(contract, OCTOBER, {"max_power_kw": 1000, "energy_price": 70})
    assert (found(contract, "payment_days"), found(contract, "monthly_fee")) == ([30] * 4, [1000, 1000, 0, 0])


def test_emptying_a_term_ends_it_and_putting_it_back_leaves_no_change(office, contract):
    change(contract, JANUARY, {"billed_power_kw": 500})
    change_terms(office, contract, "2025-07-01", {"billed_power_kw": ""})
    assert found(contract, "billed_power_kw") == [500, 500, None, None]
    change_terms(office, contract, "2025-07-01", {"billed_power_kw": "500"})
    assert contract.terms.count() == 1


def test_a_change_that_a_later_one_needs_cannot_be_withdrawn(contract):
    change(contract, MARCH, {"intent_date": MARCH})
    change(contract, JULY, {"intent_protocol": f"{'1' * 17}-000001"})
    with pytest.raises(Refusal, match="later change"):
        withdraw_change(contract, MARCH, "Wrong")
    assert contract.terms.count() == 3


def test_a_change_is_withdrawn_from_the_timeline_with_its_reason_on_record(office, contract):
    change(contract, MARCH, {"energy_price": 150})
    change(contract, JULY, {"payment_days": 60})
    url = reverse("admin:billing_contract_withdraw_terms", args=[contract.pk])
    page = office.get(reverse("admin:billing_contract_change", args=[contract.pk]))
    assert f"{url}?from={MARCH}" in page.text
    office.post(f"{url}?from={MARCH}", {"reason": "Never signed"})
    assert (found(contract, "energy_price"), found(contract, "payment_days")) == ([60] * 4, [30, 30, 60, 60])
    assert AuditEntry.objects.get(use_case="withdraw_terms").reason == "Never signed"
    assert "opening terms cannot" in office.post(f"{url}?from={JANUARY}", {"reason": "No"}).text


def test_a_stale_form_does_not_take_back_a_colleagues_price(office, contract):
    url = f"{reverse('admin:billing_contract_terms', args=[contract.pk])}?from={JULY}"
    page = office.get(url)
    change(contract, MARCH, {"energy_price": 150})
    typed = untouched(page.context["form"]) | ticket_of(page) | {"payment_days": "60"}
    refused = office.post(url, typed)
    assert "after you opened this page" in refused.text
    office.post(url, typed | ticket_of(refused))
    assert (found(contract, "energy_price"), found(contract, "payment_days")) == ([60, 150, 150, 150], [30, 30, 60, 60])
