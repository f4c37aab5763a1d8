from datetime import date

import pytest
from django.utils import timezone

from billing.models import NumberSeries
from tests import builders

pytestmark = pytest.mark.usefixtures("january")


def test_numbering_is_fixed_once_a_year_has_documents(office):
    builders.settle(date(2025, 1, 31), issue=True)
    response = office.post("/admin/billing/numberseries/set/", {"year": timezone.localdate().year, "number": 90})
    assert "numbering cannot change" in response.text
    assert NumberSeries.objects.get().next_number == 3
