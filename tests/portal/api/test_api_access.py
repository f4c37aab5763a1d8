from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
import time_machine
from django.db import connection

from billing.models import Document
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.api.urls import api
from portal.models import Scope, Token
from portal.people.tokens import PERSONAL_SCOPES, count_request, issue_token, revoke_token
from tests import builders
from tests.builders import rome
from tests.portal.api.calling import caller

NOW = rome("2025-03-04 10:00:45")
DAYS = "?first_day=2025-01-06&last_day=2025-01-07"
CURVE = {"values_kwh": [1] * 168, "reach": "onward", "personal_code": "0"}
ROUTES = {
    ("get", "/points/{code}/readings"): Scope.READ,
    ("get", "/points/{code}/weeks/{week}"): Scope.READ,
    ("put", "/points/{code}/weeks/{week}"): Scope.CURVES,
    ("get", "/points/{code}/curves"): Scope.READ,
    ("get", "/points/{code}/deadlines"): Scope.READ,
    ("get", "/points/{code}/deadlines/next"): Scope.READ,
    ("get", "/points/{code}/standing"): Scope.READ,
    ("get", "/documents/{id}"): Scope.DOCUMENTS,
    ("get", "/documents/{id}/pdf"): Scope.DOCUMENTS,
}


@time_machine.travel(NOW, tick=False)
def test_each_object_needs_a_token_with_its_scope_and_of_its_member(client, point, planner, viewer, outsider):
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
    builders.settle(date(2025, 1, 31), issue=True)
    names = {"code": point.code, "week": "2025-03-10", "id": Document.objects.issued().first().pk}
    owner, colleague, stranger = caller(planner), caller(viewer), caller(outsider)
    lacking = {scope: caller(planner, set(PERSONAL_SCOPES) - {scope}) for scope in PERSONAL_SCOPES}
    client.force_login(planner)
    for (method, route), scope in ROUTES.items():
        url = f"/api/v1{route.format(**names)}{DAYS}"
        body = (CURVE | {"personal_code": planner.code}, "application/json") if method == "put" else ()
        callers = (owner, colleague, stranger, lacking[scope], client)
        statuses = [getattr(each, method)(url, *body).status_code for each in callers]
        assert statuses == [200, 422 if body else 200, 404, 403, 401], route
    assert stranger.get("/api/v1/documents").json() == {"count": 0, "documents": []}
    assert point.code not in stranger.get("/api/v1/points").text


def test_no_route_is_open_to_all():
    operations = [each for methods in api.get_openapi_schema()["paths"].values() for each in methods.values()]
    assert len(operations) > len(ROUTES)
    assert all(each.get("security") for each in operations)


def test_the_secret_is_not_stored(viewer):
    assert caller(viewer).secret[10:] not in str(Token.objects.values().get())


@pytest.mark.parametrize("event", ["revoked", "deactivated", "moved"])
def test_a_token_stops(viewer, event):
    client = caller(viewer)
    assert client.get("/api/v1/points").status_code == 200
    if event == "revoked":
        revoke_token(client.token, NOW)
    viewer.is_active = event != "deactivated"
    viewer.member = builders.make_member() if event == "moved" else viewer.member
    viewer.save()
    response = client.get("/api/v1/points")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_past_its_limit_waits_for_the_next_minute(viewer):
    client = caller(viewer, requests_per_minute=2)
    with time_machine.travel(NOW, tick=False) as clock:
        responses = [client.get("/api/v1/points") for _ in range(3)]
        assert [each.status_code for each in responses] == [200, 200, 429]
        assert responses[-1]["Retry-After"] == "15"
        assert caller(viewer).get("/api/v1/points").status_code == 200
        clock.shift(15)
        assert [client.get("/api/v1/points").status_code for _ in range(3)] == [200, 200, 429]


def test_dead_tokens_are_limited_by_address_and_shut_out_no_live_one(client, viewer):
    def status(**origin):
        return client.get("/api/v1/points", headers={"Authorization": "Bearer orb_unknown"}, **origin).status_code

    with time_machine.travel(NOW, tick=False) as clock:
        assert [status() for _ in range(21)] == [401] * 20 + [429]
        assert status(REMOTE_ADDR="192.0.2.1") == 401
        assert caller(viewer).get("/api/v1/points").status_code == 200
        clock.shift(15)
        assert status() == 401


def test_a_request_that_waited_does_not_reopen_the_minute(viewer):
    token = caller(viewer, requests_per_minute=2).token
    moments = ["10:01:00", "10:00:59", "10:01:01"]
    assert [count_request(token, rome(f"2025-03-04 {each}")) for each in moments] == [True, True, False]


def test_racing_connections_share_one_limit(transactional_db, viewer):
    token = caller(viewer, requests_per_minute=25).token

    def burst(_):
        try:
            return sum(count_request(token, NOW) for _ in range(15))
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(burst, range(4))) == 25


def test_people_and_gateways_cannot_take_each_others_scopes(viewer):
    with pytest.raises(Refusal, match="Choose what"):
        issue_token("Own", [Scope.TELEMETRY], person=viewer, now=NOW)
    with pytest.raises(Refusal, match="only send readings"):
        issue_token("Gateway", [Scope.READ], all_points=True, now=NOW)


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "error"),
    [
        ("GET", "nowhere", "", 404, "not_found"),
        ("GET", "points/%00/curves", "", 404, "not_found"),
        ("GET", f"documents/{10**30}", "", 404, "not_found"),
        ("DELETE", "points", "", 405, "method_not_allowed"),
        ("PUT", "points/A/weeks/2025-03-10", "{", 400, "malformed"),
        ("PUT", "points/A/weeks/2025-03-10", "[1e999999999]", 400, "malformed"),
        pytest.param("PUT", "points/A/weeks/2025-03-10", " " * 3_000_000, 413, "too_large", id="large"),
        ("PUT", "points/A/weeks/2025-03-10", "", 422, "refused"),
        ("GET", "points/A/weeks/9999-12-27", "", 422, "refused"),
        ("GET", "documents?limit=101", "", 422, "refused"),
    ],
)
def test_every_failure_has_one_shape(viewer, method, path, body, status, error):
    response = caller(viewer).generic(method, f"/api/v1/{path}", body, "application/json")
    assert (response.status_code, response.json()["error"]) == (status, error)
    assert response.json()["causes"]
    assert "no-store" in response["Cache-Control"]


def test_causes_are_in_the_persons_language_unless_another_is_asked_for(point):
    client = caller(builders.make_person(point.member, language="it"))
    assert "Controlla" in client.get("/api/v1/points/A/curves").text
    assert "Check" in client.get("/api/v1/points/A/curves", headers={"Accept-Language": "en"}).text
