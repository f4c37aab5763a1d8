from dataclasses import replace
from datetime import date, time
from decimal import Decimal
from typing import get_args

import pytest
from pydantic import BaseModel

from billing.documents.sections.terms import stated_terms
from billing.plans import PLANS
from billing.rules.terms import Terms, Tier
from billing.term_wording.glossary import TERMS, Term
from billing.term_wording.plans import terms_of


def types_in(annotation):
    if inner := get_args(annotation):
        return {kind for each in inner for kind in types_in(each)}
    return {annotation} if isinstance(annotation, type) else set()


def models_in(annotation):
    return [kind for kind in types_in(annotation) if issubclass(kind, BaseModel)]


def without_words(model, words):
    for attribute, info in model.model_fields.items():
        name = info.alias or attribute
        if name not in words:
            yield name
            continue
        for nested in models_in(info.annotation):
            yield from (f"{name}.{part}" for part in without_words(nested, words[name].parts))


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_every_term_of_a_plan_has_its_words(plan):
    assert list(without_words(plan.terms, terms_of(plan.terms))) == [], "Name them in billing/term_wording."


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_a_term_that_a_bill_cannot_format_says_how_or_stays_off_it(plan):
    words = terms_of(plan.terms)
    for name, info in plan.terms.model_fields.items():
        term, kinds = words[info.alias or name], types_in(info.annotation)
        if term.on_bill is True and Tier not in kinds:
            assert not kinds & {date, time}, name
            assert term.unit or Decimal not in kinds, name
            assert all(str(part.unit).startswith("€") for part in term.parts.values()), name


def test_a_term_or_a_part_without_words_is_noticed():
    model = PLANS["orobie"].terms
    words = terms_of(model)
    del words["payment_days"]
    words["regularity_week"] = replace(words["regularity_week"], parts={"up_to": Term("Up to")})
    assert set(without_words(model, words)) == {"payment_days", "regularity_week.rate"}


@pytest.mark.parametrize(
    ("term", "value", "printed"),
    [
        (Term("New", "%"), "12.50", "12.5%"),
        (Term("New", "€/MWh"), "1200", "1,200.00 €/MWh"),
        (Term("New", "kW"), "1200.0", "1,200 kW"),
        (Term("New"), "007", "007"),
        (Term("New"), True, "Yes"),
        (Term("New", choices={"a": "Class A"}), "a", "Class A"),
        (Term("New", "%"), None, None),
        (Term("New", on_bill=False), True, None),
    ],
)
def test_one_line_of_words_puts_a_new_term_at_the_end_of_the_bill(monkeypatch, term, value, printed):
    monkeypatch.setitem(TERMS, "new", term)
    stored = {"new": value} | Terms(vat_percent=Decimal(10)).model_dump(mode="json")
    usual = [("Invoiced", "Every month"), ("Payment term", "30 days"), ("VAT", "10%")]
    assert list(stated_terms("heat_single", stored)) == usual + ([("New", printed)] if printed else [])


@pytest.mark.parametrize(
    ("plan", "stored", "printed"),
    [
        ("gas_indexed", {"base_price": "0.355"}, ("Base price", "0.355 €/Smc")),
        ("fuel_indexed", {"base_price": {"F1": "0.07", "F2": "0.069"}}, ("Base price", "F1 0.07 · F2 0.069 €/kWh")),
        ("pun_hourly", {"spread": {"F1": "5.2", "F2": "5.20"}}, ("Spread", "5.20 €/MWh")),
        ("orobie", {"win_win": {"reference": "41", "alpha": "0.5"}}, ("Win-Win reference", "41.00 €/MWh")),
    ],
)
def test_a_bill_states_a_term_in_the_shape_and_unit_of_its_plan(plan, stored, printed):
    assert list(stated_terms(plan, stored)) == [printed]
