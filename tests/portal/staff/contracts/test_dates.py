from datetime import date

import pytest
from django.urls import reverse

from billing.contracts.editing import end_early
from billing.models import Contract
from portal.models import AuditEntry
from tests import builders
from tests.previews import effect_of, ticket_of

YEAR = {"start_date": "2025-01-01", "last_date": "2025-12-31", "reason": "As signed"}
JUNE_30, AGREED = date(2025, 6, 30), date(2025, 12, 31)


def url(page, contract):
    return reverse(f"admin:billing_contract_{page}", args=[contract.pk])


def ends():
    return Contract.objects.values_list("last_date", "agreed_last_date").first()


def test_the_plain_form_changes_nothing(office, contract):
    assert office.post(url("change", contract), YEAR | {"last_date": "2025-06-30"}).status_code == 403
    assert ends() == (AGREED, None)


def test_a_contract_is_lengthened_and_an_unlikely_year_is_asked_about(office, contract):
    assert (
        "Check the years"
        in effect_of(office.send(url("dates", contract), YEAR | {"last_date": "2062-12-31"})).doubts[0]
    )
    assert "Check the year" in office.post(url("dates", contract), YEAR | {"last_date": "2205-12-31"}).text
    office.post(url("dates", contract), YEAR | {"last_date": "2026-03-31"})
    assert ends() == (date(2026, 3, 31), None)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"last_date": "2025-01-20"}, "use End early."),
        ({"last_date": "2024-01-20"}, "cannot be before the first"),
        ({"start_date": "2025-01-02"}, "first day cannot change"),
        ({"billed_through": "2025-01-31"}, "billed elsewhere cannot change"),
    ],
)
def test_issued_days_hold_the_dates(office, contract, january, typed, cause):
    builders.settle(date(2025, 1, 31), issue=True)
    assert cause in str(office.post(url("dates", contract), YEAR | typed).context["form"].errors)


def test_clearing_what_was_billed_elsewhere_is_shown_asked_about_and_recorded(office, contract, january):
    Contract.objects.update(billed_through=date(2025, 1, 31))
    effect = effect_of(office.send(url("dates", contract), YEAR))
    assert "would now be billed here too" in effect.doubts[0]
    assert effect.net_cents > 0
    office.post(url("dates", contract), YEAR)
    entry = AuditEntry.objects.get(use_case="correct_dates")
    assert (entry.changes, entry.reason) == ({"billed_through": ["2025-01-31", ""]}, "As signed")


def test_correcting_dates_never_undoes_an_early_end(office, contract):
    typed = YEAR | ticket_of(office.get(url("dates", contract))) | {"last_date": "2026-03-31"}
    end_early(contract, JUNE_30)
    refused = office.post(url("dates", contract), typed)
    assert "after you opened this page" in refused.text
    office.post(url("dates", contract), typed | ticket_of(refused))
    assert ends() == (JUNE_30, date(2026, 3, 31))


def test_an_early_end_is_undone_unless_its_days_are_taken(office, contract):
    end_early(contract, JUNE_30)
    other = builders.make_contract(contract.point, start=date(2025, 7, 1))
    assert "overlap" in office.post(url("undo_end", contract), {"reason": "Stays"}).text
    office.post(url("delete", other), {"post": "yes"})
    office.post(url("undo_end", contract), {"reason": "Stays"})
    assert ends() == (AGREED, None)
    assert {entry.reason for entry in AuditEntry.objects.filter(use_case="undo_early_end")} == {"Stays"}
