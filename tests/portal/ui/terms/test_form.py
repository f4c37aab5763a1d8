from datetime import date
from decimal import Decimal

import pytest
from pydantic import BaseModel, Field

from billing.plans import PLANS
from billing.term_wording.glossary import TERMS, Term
from portal.ui.terms.form import TermsForm
from tests.portal.staff.contracts.test_admin import PRICES, untouched


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_every_term_that_a_plan_can_use_is_on_the_form(plan):
    shown = {node.path for section in TermsForm(model=plan.terms).sections() for node in section.nodes}
    idle = {"electricity": set(), "gas": {"voltage", "billed_power_kw"}, "heat": {"voltage"}}[plan.commodity]
    assert shown == {info.alias or name for name, info in plan.terms.model_fields.items()} - idle


def test_a_standard_clause_is_folded_unless_it_was_changed_or_is_wrong():
    def open_sections(data):
        return {each.heading for each in TermsForm(data, model=model).sections() if each.is_open}

    model = PLANS["orobie"].terms
    typed = untouched(TermsForm(model=model)) | PRICES | {"blackout_rate": "350", "regularity_week.1.up_to": "1"}
    assert open_sections(None) == {"Power and prices", "Invoicing", "Taxes and regulated charges", "Start-up"}
    assert open_sections(typed) - open_sections(None) == {"Black-outs", "Bonuses"}


def test_an_optional_nested_model_is_all_or_nothing(monkeypatch):
    class Window(BaseModel):
        start: date = Field(alias="from")
        rate: Decimal

    class WithWindow(BaseModel):
        window: Window | None = None

    monkeypatch.setitem(TERMS, "window", Term("Window", parts={"from": Term("From"), "rate": Term("Rate")}))
    empty, half, whole = (
        TermsForm(data, model=WithWindow)
        for data in ({}, {"window.rate": "2"}, {"window.rate": "2", "window.from": "2025-01-01"})
    )
    assert [list(form.errors) for form in (empty, half, whole)] == [[], ["window.from"], []]
    assert (empty.values, whole.values) == ({}, {"window": {"from": date(2025, 1, 1), "rate": 2}})
