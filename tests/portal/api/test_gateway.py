from datetime import date

import pytest
import time_machine

from curves.models import ReadingDay
from curves.readings.series import read_record
from curves.rules.clock import Period
from portal.models.tokens import Scope
from portal.people.tokens import issue_token
from tests.builders import make_point, rome

NOW = rome("2025-03-03 10:00")


@pytest.fixture
def secret(point):
    return issue_token("Gateway", [Scope.TELEMETRY], now=NOW, points=[point])[1]


def post(client, secret, *readings):
    body = {"readings": [{"start": "2025-03-03T09:45:00+01:00", "kwh": 1} | each for each in readings]}
    with time_machine.travel(NOW, tick=False):
        return client.post("/api/v1/telemetry", body, "application/json", headers={"Authorization": f"Bearer {secret}"})


def test_a_batch_is_stored_exactly_as_of_its_arrival_and_once(client, secret, point):
    sent = {"point": point.code, "kwh": 1.0005, "kvarh": "0.29"}
    answers = [post(client, secret, sent).json() for _ in range(2)]
    assert answers == [{"stored": 1, "repeated": 0}, {"stored": 0, "repeated": 1}]
    record = read_record(point, Period.day_of(date(2025, 3, 3)))
    assert (*record.energy_wh, *record.reactive_varh, *record.available_s) == (1001, 290, NOW.timestamp())


def test_a_point_beyond_the_token_refuses_the_whole_batch(client, secret, point):
    response = post(client, secret, {"point": point.code}, {"point": make_point().code})
    assert response.status_code == 422
    assert "readings[1]" in response.text
    assert not ReadingDay.objects.exists()


@pytest.mark.parametrize(
    "fault", [{"start": "2025-03-03T09:45"}, {"kwh": "NaN"}, {"kwh": True}, {"minutes": 5}, {"kw": 1}]
)
def test_a_malformed_reading_is_refused_by_its_field(client, secret, point, fault):
    response = post(client, secret, {"point": point.code} | fault)
    assert response.status_code == 422
    assert next(iter(fault)) in response.text


def test_only_a_gateways_token_may_send(client, point, planner):
    personal = issue_token("Own", [Scope.READ], now=NOW, person=planner)[1]
    assert [post(client, each, {"point": point.code}).status_code for each in ("wrong", personal)] == [401, 403]
