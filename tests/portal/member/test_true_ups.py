from datetime import date
from decimal import Decimal

import time_machine
from django.urls import reverse

from billing.market.indices import set_indices
from billing.previews.projection import projection
from curves.rules.clock import Period
from tests.builders import make_contract, make_person, meter, rome, settle

JANUARY = Period.month_of(date(2025, 1, 1))


def test_a_true_up_accrues_as_a_projection_and_names_what_it_lacks(client, outsider):
    point = make_contract(win_win={"alpha": "0.5"}).point
    meter(point, JANUARY)
    url = reverse("true_ups", args=[point.code])
    with time_machine.travel(rome("2025-02-15")):
        client.force_login(make_person(point.member))
        assert "“Fuel cost, Ct” has no value for January 2025" in client.get(url).text
        set_indices({("ct", JANUARY.start): Decimal(39)})
        text = client.get(url).text
        client.force_login(outsider)
        assert client.get(url).status_code == 404
    # 297.6 MWh, at half of 41 less 39.
    assert "€297.60 in your favour" in text
    assert "Projection" in text
    assert not point.supplies.get().contract.documents.exists()


def test_what_has_been_billed_accrues_no_more(db):
    contract = make_contract(last=JANUARY.last_day, win_win={"alpha": "0.5"})
    meter(contract.point, JANUARY)
    set_indices({("ct", JANUARY.start): Decimal(39)})
    assert projection(contract, JANUARY.last_day).total_cents == -29_760
    settle(JANUARY.last_day, issue=True)
    assert projection(contract, JANUARY.last_day).lines == []
