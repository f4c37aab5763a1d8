from datetime import date

import pytest

from billing.contracts.editing import save_contract, set_terms
from billing.market.indices import read_indices
from billing.models import Contract
from tests import builders

ENTER = "/admin/billing/indexvalue/enter/"
VALUE = {"name": "brent", "month": "2025-03-17", "value": "78.5"}


def test_a_value_is_listed_by_its_name_and_with_its_unit(office):
    page = office.post(ENTER, VALUE | {"name": "eur_usd", "value": "1.08"}, follow=True).text
    assert "Exchange rate" in page
    assert "1.08 dollars to the euro" in page


def test_only_an_index_that_a_plan_or_a_contract_reads_can_be_entered(office):
    office.post(ENTER, VALUE | {"name": "pcs-north"})
    assert not read_indices().values
    point = builders.make_point(commodity="gas", meter="single")
    contract = Contract(
        point=point, start_date=date(2025, 1, 1), last_date=date(2025, 12, 31), plan_code="gas_discount"
    )
    save_contract(contract)
    set_terms(contract, contract.start_date, {"pcs_index": "pcs-north"})
    office.post(ENTER, VALUE | {"name": "pcs-north"})
    assert list(read_indices().values) == [("pcs-north", date(2025, 3, 1))]


@pytest.mark.parametrize(
    ("asked", "reached"),
    [("/admin/billing/document/lacks/",) * 2, ("https://example.com/", "/admin/billing/indexvalue/")],
)
def test_the_page_leads_back_to_the_one_that_sent_there_within_the_site(office, asked, reached):
    assert office.post(f"{ENTER}?next={asked}", VALUE).url == reached
