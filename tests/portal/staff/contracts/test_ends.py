from datetime import date

import pytest
from django.urls import reverse

from billing.contracts.editing import end_early, renew, renewal_of, set_terms
from billing.models import Document
from curves.refusals import Refusal
from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome, settle

TERMS = {"max_power_kw": 1000, "energy_price": 70, "monthly_fee": 1000}


def test_a_renewal_runs_twelve_months_from_the_next_day_on_the_latest_terms_without_start_up(client, staff):
    contract = make_contract(startup_months=3)
    set_terms(contract, date(2025, 7, 1), TERMS | {"startup_months": 3})
    client.force_login(staff)
    url = reverse("admin:billing_contract_renew", args=[contract.pk])
    shown = {field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None}

    client.post(url, shown | {"monthly_fee": "900"})

    renewal = renewal_of(contract)
    terms = renewal.plan_terms.first
    assert renewal.period == Period.through(date(2026, 1, 1), date(2026, 12, 31))
    assert (terms.energy_price, terms.monthly_fee, terms.startup_months) == (70, 900, 0)
    assert "overlap" in str(client.post(url, shown, headers={"accept-language": "en"}).context["form"].errors)


def test_a_renewal_with_bad_terms_stores_nothing(contract):
    with pytest.raises(Refusal):
        renew(contract, date(2026, 12, 31), {})
    assert renewal_of(contract) is None


def test_ending_twice_keeps_the_day_first_agreed(contract):
    end_early(contract, date(2025, 9, 30))
    end_early(contract, date(2025, 6, 30))
    contract.refresh_from_db()
    assert (contract.last_date, contract.agreed_last_date) == (date(2025, 6, 30), date(2025, 12, 31))


@pytest.mark.parametrize("day", [date(2024, 12, 31), date(2025, 12, 31)])
def test_an_early_end_lies_within_the_contract(contract, day):
    with pytest.raises(Refusal):
        end_early(contract, day)


def test_an_early_end_names_the_issued_months_first_and_then_credits_them(client, staff, contract, time_machine):
    time_machine.move_to(rome("2025-03-11 09:00"))
    meter(contract.point, Period(date(2025, 1, 1), date(2025, 3, 1)))
    settle(date(2025, 2, 28), issue=True)
    client.force_login(staff)
    url = reverse("admin:billing_contract_end", args=[contract.pk])

    preview = client.send(url, {"last_date": "2025-01-31"}, headers={"accept-language": "en"}, follow=True)
    contract.refresh_from_db()
    assert "Already issued: January 2025, February 2025." in preview.text
    assert contract.agreed_last_date is None

    client.post(url, {"last_date": "2025-01-31"})
    settle(date(2025, 2, 28))
    drafts = Document.objects.exclude(pk__in=Document.objects.issued())
    february_energy_cents = 28 * 24 * 400 * 60 // 10
    assert -february_energy_cents in [line.amount_cents for draft in drafts for line in draft.lines.all()]
