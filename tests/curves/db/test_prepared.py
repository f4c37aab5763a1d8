from datetime import date

import pytest

from billing.models import Contract
from curves.db.prepared import prepared
from curves.models import Supply
from tests.builders import make_contract

pytestmark = pytest.mark.django_db


def contracts_on(point_id, day):
    running = Contract.objects.filter(point=point_id, start_date__lte=day, last_date__gte=day)
    return running.select_related("point__member", "settlement")


def test_each_run_takes_its_own_values_and_gives_whole_models(django_assert_num_queries):
    contracts, run = [make_contract(), make_contract(start=date(2025, 6, 1))], prepared(contracts_on)
    assert run(contracts[1].point_id, date(2025, 5, 31)) == []
    for contract in contracts:
        with django_assert_num_queries(1):
            [found] = run(contract.point_id, date(2025, 6, 1))
            assert (found, found.entered_at) == (contract, contract.entered_at)
            assert found.point.member.name == contract.point.member.name
            assert not hasattr(found, "settlement")


def test_a_keyword_chooses_the_query_and_no_result_is_kept():
    @prepared
    def column(point_id, *, name):
        return Supply.objects.filter(point=point_id).values_list(name)

    contract = make_contract()
    assert column(contract.point_id, name="start_date") == [(date(2025, 1, 1),)]
    assert column(contract.point_id, name="has_curves") == [(True,)]
    Supply.objects.update(start_date=date(2025, 2, 1))
    assert column(contract.point_id, name="start_date") == [(date(2025, 2, 1),)]


def test_none_is_refused_because_it_would_match_nothing():
    with pytest.raises(ValueError, match="contracts_on cannot compare with None"):
        prepared(contracts_on)(None, date(2025, 1, 1))
