from billing.rules.charges import Lack, Missing
from billing.wording import missing, missing_with_remedy


def test_only_staff_are_told_how_to_mend_a_lack():
    prices = Missing(Lack.PRICES, {"day": "2025-02-01"})
    assert missing(prices) == "The PUN is missing from 1 February 2025."
    assert missing_with_remedy(prices) == "The PUN is missing from 1 February 2025. Import GME's file."


def test_a_lack_that_only_time_mends_has_no_remedy():
    assert missing_with_remedy(Missing(Lack.PEER)) == missing(Missing(Lack.PEER))
