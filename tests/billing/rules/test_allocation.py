from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from billing.rules.allocation import Credit, Debt, allocate

statements, cents = st.integers(1, 3), st.integers(1, 1000)
debt_lists = st.lists(st.tuples(st.dates(), cents, statements)).map(
    lambda rows: [Debt(day, key, amount, statement) for key, (day, amount, statement) in enumerate(rows)]
)
credit_lists = st.lists(st.builds(Credit, cents, st.none() | statements) | st.builds(Credit, st.integers(-500, -1)))


def test_a_credit_goes_to_its_own_statement_and_then_to_the_oldest():
    debts = [Debt(date(2025, month, 1), month, 100, month) for month in (1, 2, 3)]
    assert allocate(debts, [Credit(130, 3)]).open_cents == {1: 70, 2: 100, 3: 0}


@given(debt_lists, credit_lists, st.randoms())
def test_money_is_conserved_in_any_order(debts, credits, random):
    found = allocate(debts, credits)
    owed = sum(debt.cents for debt in debts) - sum(credit.cents for credit in credits)
    assert sum(found.open_cents.values()) - found.spare_cents == owed
    assert all(0 <= found.open_cents[debt.key] <= debt.cents for debt in debts)
    assert found.spare_cents <= 0 or not any(found.open_cents.values())
    random.shuffle(debts)
    random.shuffle(credits)
    assert allocate(debts, credits) == found
