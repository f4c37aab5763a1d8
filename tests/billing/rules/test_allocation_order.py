from datetime import date

from billing.rules.allocation import Credit, Debt, allocate


def test_a_payment_goes_to_the_invoice_due_first_even_if_it_was_issued_later():
    at_90_days, at_30_days = Debt(date(2025, 5, 5), 1, 100, 1), Debt(date(2025, 4, 5), 2, 100, 2)
    assert allocate([at_90_days, at_30_days], [Credit(130)]).open_cents == {1: 70, 2: 0}
