from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError

from billing.models import Charge
from curves.db.derived_rows import insert_rows, new_row

DAY = date(2025, 1, 1)
AWKWARD = "a\tb\n\\N 'è' %s"
COLUMNS = {
    **dict.fromkeys(["month", "start_date", "last_date"], DAY),
    **dict.fromkeys(["quantity", "price_eur", "vat_percent"], Decimal("1234567890.12345678")),
    "part": AWKWARD,
    "amount_cents": -(2**40),
    "figures": {"label": AWKWARD},
}


def test_rows_are_stored_as_the_orm_would_store_them(contract):
    insert_rows([new_row(Charge, contract_id=contract.pk, code="inserted", **COLUMNS)])
    Charge.objects.create(contract=contract, code="created", **COLUMNS)
    inserted, created = ({**row, "id": 0, "code": ""} for row in Charge.objects.values())
    assert inserted == created


def test_a_broken_constraint_raises_djangos_own_error(contract):
    with pytest.raises(IntegrityError):
        insert_rows([new_row(Charge, contract_id=contract.pk, **COLUMNS)] * 2)


@pytest.mark.parametrize("columns", [{}, {"figures": {}, "mouth": DAY}, {"mouth": DAY}])
def test_a_missing_or_unknown_column_is_refused(columns):
    with pytest.raises(TypeError):
        new_row(Charge, **columns)
