import pytest
from django.contrib.auth.models import Group, Permission
from django.utils import translation

from billing.models import Contract
from billing.plans import PLANS
from billing.plans.gas_discount import GasDiscountTerms
from billing.plans.gas_indexed import GasIndexedTerms
from portal.audit.scope import BORROWED, models_by_label, recorded_fields
from portal.audit.wording import NAMES, changes_in_words
from portal.models import AuditEntry


def in_words(model, changes, language="en"):
    with translation.override(language):
        return [tuple(change) for change in changes_in_words(AuditEntry(model=model, changes=changes))]


def test_every_recorded_model_and_field_has_a_name_that_is_translated():
    """The names that Django makes up from the code are plain strings."""
    ours = [model._meta for label, model in models_by_label().items() if label not in BORROWED]
    fields = [field for opts in ours for field in (*recorded_fields(opts.model), *opts.many_to_many)]
    unnamed = [field for field in fields if field.name not in NAMES]
    assert [named for named in [*ours, *unnamed] if isinstance(named.verbose_name, str)] == []


def test_a_term_has_its_label_its_unit_and_the_readers_numbers():
    changes = {"values.max_power_kw": ["900", "1250.5"], "values.deadline_weekday": ["2", "3"]}
    assert [change[1:] for change in in_words("curves.supplyterms", changes, "it")] == [
        ("900", "1.250,5"),
        ("Mercoledì", "Giovedì"),
    ]
    assert in_words("curves.supplyterms", changes)[0][0] == "Maximum hourly power, PM (kW)"


def test_money_and_dates_read_as_on_other_pages():
    changes = {"net_cents": ["", "123456"], "due_date": ["", "2025-03-07"]}
    assert in_words("billing.document", changes) == [("Net", "", "€1,234.56"), ("Due", "", "7 March 2025")]


def test_a_long_list_is_counted_and_a_removed_field_keeps_its_name():
    changes = {"values_wh": ["", str([1] * 168)], "gone": ["a", "b"]}
    assert in_words("curves.curvetemplate", changes) == [("Hourly values", "", "168 values"), ("Gone", "a", "b")]


@pytest.mark.parametrize(("terms", "unit"), [(GasDiscountTerms, "Smc a year"), (GasIndexedTerms, "Smc")])
def test_a_term_has_the_unit_of_its_own_plan_and_none_once_that_is_unknown(contract, terms, unit):
    Contract.objects.update(plan_code=next(code for code, plan in PLANS.items() if plan.terms is terms))
    changes = {"values.expected_smc": ["1", "2"]}
    entry = AuditEntry(model="curves.supplyterms", object_id=str(contract.terms.get().pk), changes=changes)
    with translation.override("en"):
        assert changes_in_words(entry)[0].field == f"Expected consumption ({unit})"
        contract.terms.all().delete()
        assert changes_in_words(entry)[0].field == "Expected consumption"


def test_a_quote_reads_in_euros_and_days():
    changes = {"outcome.fee_cents": ["", "9050"], "outcome.start_date": ["", "2025-03-01"]}
    assert in_words("portal.memberrequest", changes) == [
        ("Monthly fee before VAT", "", "€90.50"),
        ("First day", "", "1 March 2025"),
    ]


def test_holidays_are_named_by_their_days():
    changes = {"holiday_lists.2026-01-01": ["", '{"days": [[1, 1], [10, 4]], "easter_monday": true}']}
    assert in_words("billing.calendar", changes) == [
        ("Holidays from 1 January 2026", "", "1 January; 4 October; Easter Monday")
    ]


def test_a_roles_rights_read_as_on_its_page(db):
    rights = Permission.objects.filter(codename__in=["view_memberrequest", "change_contract"])
    Group.objects.create(name="Desk").permissions.set(rights)
    changes = AuditEntry.objects.filter(object_name="Desk", changes__has_key="permissions").get().changes
    assert in_words("auth.group", changes)[0][2] == "Contracts: Change; Requests: See"
