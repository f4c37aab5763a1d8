from datetime import date

from django.urls import reverse

from curves.models import Curve
from curves.planning.submit import add_version
from curves.rules.clock import WEEK
from curves.rules.in_force import Reach
from tests.builders import flat, rome


def test_a_version_is_offered_its_neighbours_and_the_typical_curve_to_compare_with(client, point, viewer):
    for count in range(30):
        week = date(2025, 1, 6) + count * WEEK
        add_version(point, week, Reach.ONE_WEEK, flat(300), Curve.Origin.PAGE, rome("2025-01-01 10:00"))
    client.force_login(viewer)

    def offered(name, **query):
        page = client.get(reverse(name, args=[point.code, 31]), query)
        return {choice.number for choice in page.context["others"]}

    assert offered("curve_receipt") == {1, *range(19, 31)}
    assert offered("curve_compare", **{"with": 5}) == {1, 5, *range(19, 31)}
