import re

import pytest
from django.test import Client
from django.urls import reverse

from billing.models import Contract
from billing.plans import PLANS
from portal.ui.terms.form import TermsForm
from tests import builders
from tests.portal.staff.contracts.test_admin import YEAR, change_terms, untouched

SMALL_POWER = {"voltage": "LV", "billed_power_kw": "30"}
# What staff type, what their table then says, and what the member reads.
CASES = {
    "pun_hourly": ({"spread.F2": "6.5"}, "F2 6.5 €/MWh", "6.50 in F2"),
    "fuel_indexed": ({"base_price.F0": "0.081"}, "F0 0.081 €/kWh", "<strong>0.081 €/kWh"),
    "gas_discount": ({"discount": "0.07"}, "0.07 €/Smc", "<strong>0.07 €/Smc"),
    "gas_indexed": ({"base_price": "0.355", "payment_method": "direct_debit"}, "15,000 €", "<strong>15,000.00 €"),
    "heat_single": ({"payment_days": "45"}, "45 days", "for each kWh that you use"),
    "heat_two_part": ({"power_kw": "80", "power_price": "21"}, "21 €/kW a year", "each of your 80 kW"),
    "heat_flat": ({"yearly_amount": "900"}, "900 €", "<strong>900.00 € a year"),
}


@pytest.mark.parametrize("code", [code for code, plan in PLANS.items() if not plan.has_curves])
def test_a_contract_of_each_plan_is_taken_on_shown_changed_and_renewed(office, code):
    typed, for_staff, for_member = CASES[code]
    point = builders.make_point(commodity=PLANS[code].commodity, meter="single")
    url = f"{reverse('admin:take_on_contract', args=[point.pk])}?plan={code}"
    checklist = office.post(url, untouched(office.get(url).context["terms_form"]) | YEAR | typed, follow=True)
    contract = Contract.objects.get(plan_code=code)
    assert dict(checklist.context["steps"])["History and typical curve"] == []
    assert for_staff in office.get(reverse("admin:billing_contract_change", args=[contract.pk])).text

    member = Client()
    member.force_login(builders.make_person(point.member))
    page = member.get(reverse("bonus_help", args=[point.code]), follow=True)
    assert for_member in page.text
    assert not re.search("curve|bonus", page.text.partition("<h1")[2].partition("</main>")[0], re.IGNORECASE)

    change_terms(office, contract, "2025-06-01", {"payment_days": "60"})
    url = reverse("admin:billing_contract_renew", args=[contract.pk])
    office.post(url, untouched(office.get(url).context["form"]))
    first, renewal = (each.plan_terms.first for each in Contract.objects.all())
    assert renewal.model_dump() == first.model_dump() | {"payment_days": 60}


def test_only_plans_that_suit_the_point_are_offered(office):
    point = builders.make_point(commodity="gas", meter="daily")
    page = office.get(reverse("admin:take_on_contract", args=[point.pk]))
    assert page.context["form"]["plan_code"].value() == "gas_discount"
    assert list(page.context["plans"]) == ["gas_discount", "gas_indexed"]


@pytest.mark.parametrize(
    ("code", "typed", "months"),
    [
        ("fuel_indexed", SMALL_POWER, 2),
        ("fuel_indexed", SMALL_POWER | {"billed_power_kw": "31"}, 1),
        ("fuel_indexed", SMALL_POWER | {"invoice_months": "1"}, 1),
        ("gas_discount", {"expected_smc": "9999"}, 2),
        ("gas_discount", {"expected_smc": "10000"}, 1),
        ("gas_discount", {"expected_smc": "10000", "invoice_months": "2"}, 2),
    ],
)
def test_small_points_are_invoiced_every_two_months_unless_staff_choose(code, typed, months):
    model, terms = PLANS[code].terms, None
    for changes in (typed, {}):  # Entered, then opened again and left alone.
        form = TermsForm(untouched(TermsForm(model=model, in_force=terms)) | changes, model=model, in_force=terms)
        assert form.is_valid()
        terms = model.model_validate(form.values)
        assert terms.invoice_months == months
