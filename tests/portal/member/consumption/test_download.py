from datetime import date

import pytest
from django.urls import reverse

from curves.rules.clock import Period
from tests.builders import meter


@pytest.fixture
def download(client, viewer, point):
    meter(point, Period.day_of(date(2025, 10, 26)), 1234.5, skip=[3])
    client.force_login(viewer)

    def lines(name, language):
        response = client.get(reverse(name, args=[point.code]), {"span": "day"}, headers={"Accept-Language": language})
        assert f'attachment; filename="{point.code}_2025-10-26' in response["Content-Disposition"]
        return response.content.decode("utf-8-sig").splitlines()[1:]

    return lines


def test_the_repeated_hour_is_told_apart_and_a_gap_is_an_empty_cell(download):
    rows = download("consumption-hours", "en")
    assert len(rows) == 25
    assert rows[2:4] == [
        "2025-10-26T02:00+02:00,26/10/2025 02:00,F3,1234.500,measured,400.000,300.000,450.000,above",
        "2025-10-26T02:00+01:00,26/10/2025 02:00,F3,,missing,400.000,300.000,450.000,",
    ]


def test_italian_has_semicolons_and_decimal_commas(download):
    rows = download("consumption-quarters", "it")
    assert len(rows) == 100
    assert rows[1].split(";")[:4] == ["2025-10-26T00:15+02:00", "26/10/2025 00:15", "F3", "308,625"]
