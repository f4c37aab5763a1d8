from datetime import date

from django.urls import reverse

from curves.models import Import
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Quality, Readings, Source
from tests.builders import meter, rome

DAY = date(2025, 10, 26)


def test_an_hour_shows_every_value_and_which_counts(client, point, viewer):
    moments = [rome(f"2025-10-{day} 08:00") for day in (27, 28, 29)]
    meter(point, Period.day_of(DAY), 400, source=Source.TELEMETRY, at=moments[0])
    meter(point, Period.day_of(DAY), 440, quality=Quality.ESTIMATED, at=moments[1])
    batch = Import.objects.create(name="other-member.csv", received_at=moments[2])
    store_readings(point, Readings.of([first_quarter(DAY)], 7), Source.DISTRIBUTOR, moments[2], batch=batch)
    Import.objects.update(state=Import.State.WITHDRAWN, imported_at=moments[2], withdrawn_at=moments[2])
    client.force_login(viewer)
    response = client.get(reverse("consumption-history", args=[point.code, DAY]))
    hours = response.context["hours"]
    assert (len(hours), hours[0].energy_wh) == (25, 440_000)
    assert [
        (each.energy_wh, each.known_at, each.counts, each.is_tested, each.batch) for each in hours[0].values[:3]
    ] == [
        (100_000, moments[0], False, True, None),
        (110_000, moments[1], True, False, None),
        (7, moments[2], False, False, batch),
    ]
    assert "29/10/2025 08:00:00" in response.text
    assert batch.name not in response.text


def test_the_day_view_links_to_a_history_that_only_the_member_sees(client, point, planner, viewer, outsider):
    url = reverse("consumption-history", args=[point.code, DAY])
    for person, status in [(outsider, 404), (planner, 200), (viewer, 200)]:
        client.force_login(person)
        assert client.get(url).status_code == status
    assert url in client.get(reverse("consumption", args=[point.code]), {"span": "day", "date": DAY}).text
