import pytest

from billing.documents import metered as of_documents
from billing.models import Contract
from curves.models import SupplyPoint
from portal.member.consumption import metered as of_pages


@pytest.mark.parametrize(("commodity", "unit"), [("electricity", "kWh"), ("gas", "Smc"), ("heat", "kWh")])
def test_the_unit_is_still_given_for_a_point_and_for_a_contract(commodity, unit):
    point = SupplyPoint(commodity=commodity)
    assert of_pages.unit_of(point=point) == of_documents.unit_of(contract=Contract(point=point)) == unit
