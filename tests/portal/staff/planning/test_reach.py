from datetime import date

import pytest
from django.db.models import Sum
from django.urls import reverse

from billing.models import Line
from tests.builders import make_contract, meter, settle
from tests.previews import effect_of, ticket_of

LAST = date(2025, 3, 31)
VALUES = "\n".join(["900"] * 168)


@pytest.mark.parametrize(
    ("slug", "typed", "days"),
    [
        ("enter_typical_curve", {"start_date": "2025-03-03"}, "3–31 March 2025"),
        ("enter_curve", {"week": "2025-03-03", "one_week": "on", "reason": "By fax"}, "3–9 March 2025"),
    ],
)
def test_a_backdated_curve_first_shows_the_days_and_the_money_that_it_takes_back(office, slug, typed, days):
    contract = make_contract(last=LAST)
    meter(contract.point, contract.period)
    settle(LAST, issue=True)
    url = reverse(f"admin:curves_supplypoint_{slug}", args=[contract.point.pk])
    typed = typed | {"values_wh": VALUES} | ticket_of(office.get(url))
    effect = effect_of(office.send(url, typed))
    assert effect.notes[0].startswith(f"{days}: 151,200")
    assert "67,200" in effect.notes[0]
    assert contract.point.curves.count() == 1
    office.post(url, typed)
    assert "done already" in office.post(url, typed, follow=True).text
    settle(LAST)
    drafted = Line.objects.filter(document__sequence=None).aggregate(sum=Sum("amount_cents"))["sum"]
    assert drafted == effect.net_cents > 0
