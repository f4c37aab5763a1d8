from datetime import date
from decimal import Decimal

import pytest

from curves.files.totals import read_totals_file
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.totals import Total
from tests import builders

CODE, HEADER = "00881234567890", "point,from,to,quantity\n"


@pytest.fixture
def gas(db):
    return builders.make_point(code=CODE, commodity="gas", meter="single")


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}{CODE},2025-02-01,2025-02-28,1234.5",
        f"{HEADER}881234567890,2/1/2025,2/28/2025,1234.5",
        f"\ufeffPDR;Dal;Al;Quantità\r\n{CODE};01/02/25;28/02/25;1.234,5\r\nTotale;;;1.234,5",
    ],
)
def test_a_resaved_file_reads_the_same(gas, text):
    february = Total(Period.month_of(date(2025, 2, 1)), "F0", Decimal("1234.5"))
    assert read_totals_file(text.encode(), "t.csv") == {gas: [february]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEADER}{CODE},2/1/2025,2/3/2025,5", "could come first"),
        (f"{HEADER}{CODE},13/1/2025,1/14/2025,5\n{CODE},2/3/2025,2/3/2025,5", "could come first"),
        (f"{HEADER}{CODE},2025-02-01,2025-02-28,1234,5", "more cells"),
        (f"{HEADER}8.81235E+11,2025-02-01,2025-02-28,5", "no supply point"),
        (f"point;from;to;quantity\n{CODE};2025-02-01;2025-02-28;1.234", "thousands or decimals"),
        (f"point,from,to,quantity,consumo\n{CODE},2025-02-01,2025-02-28,5,6", "two columns"),
        (f"point,from,to,band,quantity\n{CODE},2025-02-01,2025-02-28,F4,6", "no band “F4”"),
    ],
)
def test_what_could_be_misread_is_refused(gas, text, cause):
    with pytest.raises(Refusal) as refused:
        read_totals_file(text.encode(), "t.csv")
    assert cause in " ".join(refused.value.causes)
