from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.market.index_files import read_index_file
from billing.market.indices import read_indices
from billing.settlement.settle import unsettled_contracts
from curves.refusals import Refusal
from tests.builders import settle

MARCH = date(2025, 3, 1)


@pytest.mark.parametrize(
    "text",
    [
        "index,month,value\nct,2025-03,1038.56",
        "Indici 2025\n\nMESE;Indice;Valore\n03/2025;CT;1.038,56\nTotale;;1.038,56",
        "index\tmonth\tvalue\nct\tmar-25\t1038,56\nindex\tmonth\tvalue\nct\t01/03/2025\t1038,56",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_resaved_table_reads_like_a_clean_one(text, encoding):
    assert read_index_file(text.encode(encoding), "i.csv") == {("ct", MARCH): Decimal("1038.56")}


def test_every_problem_is_named_with_its_line():
    text = "index;month;value\nct;2025-03;1.234\nct;03/02/2025;5\nct;2025-04;5\nct;2025-04;6\nct;2025-05;"
    with pytest.raises(Refusal, match=r"(?s)line 2.*thousands.*line 3.*month.*line 5.*another value.*line 6.*number"):
        read_index_file(text.encode(), "i.csv")


def test_a_new_value_has_its_contracts_settled_again_and_a_repeat_does_not(client, staff, contract):
    client.force_login(staff)
    found = []
    for _ in range(2):
        settle(MARCH)
        file = SimpleUploadedFile("i.csv", b"index,month,value\nct,2025-03,38.56")
        client.post(reverse("admin:billing_indexvalue_import"), {"file": file})
        found.append(unsettled_contracts(MARCH).exists())
    assert (found, read_indices().values) == ([True, False], {("ct", MARCH): Decimal("38.56")})
