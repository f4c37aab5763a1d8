import pytest

from billing.accounts.payment_files import read_payments


@pytest.mark.parametrize("last_row", ["Totale;;30,00", ";Total;30,00"])
def test_a_row_that_adds_the_others_up_is_no_payment(last_row):
    text = f"Data;Causale;Importo\n01/03/2026;Fattura 1;10,00\n02/03/2026;Totale;20,00\n{last_row}"
    assert [row.amount_cents for row in read_payments(text.encode(), "bank.csv")] == [1000, 2000]
