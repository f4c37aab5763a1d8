import re
from datetime import date

import time_machine
from django.test import Client
from hypothesis import given
from hypothesis import strategies as st

from curves.planning.deadlines import extend_deadline
from portal.accounts import ics
from tests.builders import rome


def new_address(client, person):
    client.force_login(person)
    return re.search(r"/calendar/[\w-]+\.ics", client.post("/accounts/calendar/").text)[0]


def event(address, point, moment):
    with time_machine.travel(rome(moment)):
        events = Client().get(address).text.replace("\r\n ", "").split("BEGIN:VEVENT\r\n")
    [found] = [each for each in events if f"UID:deadline-{point.code}-2025-01-20@" in each]
    return dict(line.split(":", 1) for line in found.split("BEGIN:VALARM")[0].splitlines())


def test_one_event_follows_its_deadline(client, planner, point, staff):
    address = new_address(client, planner)
    seen = [event(address, point, "2025-01-14"), event(address, point, "2025-01-16")]
    extend_deadline(point, date(2025, 1, 20), rome("2025-01-18 10:00"), reason="a;b", by=staff, now=rome("2025-01-17"))
    seen.append(event(address, point, "2025-01-17"))
    assert [each["DTEND"] for each in seen] == ["20250115T150000Z", "20250117T110000Z", "20250118T090000Z"]
    assert int(seen[0]["SEQUENCE"]) < int(seen[1]["SEQUENCE"]) < int(seen[2]["SEQUENCE"])
    assert r"a\;b" in seen[2]["DESCRIPTION"]


def test_a_feed_has_only_its_members_points(client, point, outsider):
    address = new_address(client, outsider)
    with time_machine.travel(rome("2025-01-14")):
        feed = Client().get(address).text
    assert "BEGIN:VALARM" in feed
    assert point.code not in feed


def test_an_address_is_shown_once_and_dies_when_replaced_stopped_or_deactivated(client, planner):
    first, second = new_address(client, planner), new_address(client, planner)
    assert second not in client.get("/accounts/notifications/").text
    assert [Client().get(address).status_code for address in (first, second)] == [404, 200]
    client.post("/accounts/calendar/stop/")
    assert Client().get(second).status_code == 404
    third = new_address(client, planner)
    planner.is_active = False
    planner.save()
    assert Client().get(third).status_code == 404


def test_text_is_escaped():
    assert ics.text("a,b;c\\d\r\nEND:VEVENT\x00") == r"a\,b\;c\\d\nEND:VEVENT"


@given(st.text(min_size=60))
def test_folding_keeps_the_text_within_75_octets_a_line(value):
    written = ics.document([line := f"SUMMARY:{ics.text(value)}"])
    assert max(len(part) for part in written.encode().split(b"\r\n")) <= 75
    assert written.replace("\r\n ", "") == f"{line}\r\n"
