from datetime import date

from billing.contracts.editing import set_terms
from portal.ui.terms.table import terms_table


def test_a_term_has_a_row_only_if_it_is_ever_set(contract):
    set_terms(contract, date(2025, 7, 1), {"max_power_kw": 1000, "energy_price": 60, "win_win": {"alpha": "0.5"}})
    rows = {str(row["label"]): row["cells"] for _heading, rows in terms_table(contract.plan_terms) for row in rows}
    assert rows["Win-Win"] == [("–", False), ("Reference fuel cost 41 €/MWh · Refund share 0.5", True)]
    assert not rows.keys() & {"Excess price", "Declaration of intent", "Loyalty windows"}
