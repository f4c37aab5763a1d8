from billing.rules.charges import Lack, Missing
from billing.wording import missing, missing_with_remedy


def test_only_staff_are_told_how_to_mend_a_lack():
    prices = Missing(Lack.PRICES, {"day": "2025-02-01"})
    assert missing(prices) == "The PUN is missing from 1 February 2025."
    assert missing_with_remedy(prices) == "The PUN is missing from 1 February 2025. Import GME's file."


def test_an_index_goes_by_its_name_and_staff_also_get_its_code():
    gas_oil = Missing(Lack.INDEX, {"index": "gasoil", "month": "2025-02-01"})
    assert missing(gas_oil) == "The index “Gas oil” has no value for February 2025."
    assert missing_with_remedy(gas_oil).endswith("under the code “gasoil”.")


def test_a_lack_that_only_time_mends_has_no_remedy():
    assert missing_with_remedy(Missing(Lack.PEER)) == missing(Missing(Lack.PEER))
