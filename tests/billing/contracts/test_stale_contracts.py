from datetime import date

import pytest

from billing.contracts.editing import end_early, save_contract
from billing.models import Contract
from curves.refusals import Refusal

ENDED = (date(2025, 6, 30), date(2025, 12, 31))


@pytest.fixture
def stale(contract):
    loaded = Contract.objects.get()
    end_early(contract, date(2025, 6, 30))
    return loaded


def ends():
    return Contract.objects.values_list("last_date", "agreed_last_date").get()


@pytest.mark.parametrize("save", [save_contract, Contract.save])
def test_another_edit_leaves_the_early_end(stale, save):
    stale.billed_through = date(2025, 1, 31)
    save(stale)
    assert (ends(), Contract.objects.get().billed_through) == (ENDED, date(2025, 1, 31))


def test_a_last_day_chosen_without_knowing_of_the_early_end_is_refused(stale):
    stale.last_date = date(2025, 11, 30)
    with pytest.raises(Refusal, match="Someone else has changed"):
        save_contract(stale)
    assert ends() == ENDED


def test_a_first_day_after_the_early_end_is_refused(stale):
    stale.start_date = date(2025, 8, 1)
    with pytest.raises(Refusal, match="cannot be before the first"):
        save_contract(stale)


def test_the_object_that_ended_a_contract_does_not_undo_an_earlier_end(contract, stale):
    end_early(stale, date(2025, 3, 31))
    save_contract(contract)
    assert ends() == (date(2025, 3, 31), date(2025, 12, 31))


def test_the_opening_terms_keep_to_a_first_day_that_moved_meanwhile(contract):
    loaded = Contract.objects.get()
    contract.start_date = date(2025, 2, 1)
    save_contract(contract)
    save_contract(loaded)
    assert (Contract.objects.get().start_date, contract.terms.get().start_date) == (date(2025, 2, 1),) * 2


def test_a_last_day_that_was_saved_before_the_early_end_is_not_saved_again(contract):
    for last_date in (date(2025, 10, 31), date(2025, 11, 30)):
        contract.last_date = last_date
        save_contract(contract)
    end_early(Contract.objects.get(), date(2025, 6, 30))
    with pytest.raises(Refusal, match="Someone else has changed"):
        save_contract(contract)
    assert ends() == (date(2025, 6, 30), date(2025, 11, 30))
