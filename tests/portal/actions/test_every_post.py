"""Every route that accepts a POST: sent twice, and sent from a page that has gone stale."""

import re

import pytest
import time_machine

from tests.member_pages import NOW
from tests.posts import money, people, plans, prices, readings, requests
from tests.posts.others import CHANGE_NOTHING, NOT_WALKED
from tests.posts.walking import PATTERNS, Site, Tab, stored, tables_of

AREAS = {
    area.__name__.rpartition(".")[2]: area.SCENARIOS for area in (money, people, plans, prices, readings, requests)
}
WALKED = {scenario.route for scenarios in AREAS.values() for scenario in scenarios}


@pytest.fixture
def site(db, caplog):
    caplog.set_level("ERROR", "django.request")
    with time_machine.travel(NOW):
        yield Site()


def is_among(route, listed):
    return any(re.fullmatch(pattern, route, re.VERBOSE) for pattern in listed.values())


def walk(site, scenario):
    site.prepare(scenario)
    stale = Tab(site, scenario, scenario.typed | scenario.otherwise)
    tab = Tab(site, scenario, scenario.typed)
    assert "ticket" in tab.fields or scenario.no_ticket, "the form has no ticket"

    before = stored()
    tab.send()
    once = stored()
    assert once != before, f"nothing was done: {tab.said()}"

    if tab.confirming:
        tab.confirm()
    tab.send()
    harmless = set(scenario.passing.split())
    assert not (changed := tables_of(stored() ^ once) - harmless), f"sent twice, it changed {changed} again"

    stale.send()
    changed = tables_of(once - stored() if scenario.adds else once ^ stored()) - harmless
    assert not changed, f"a stale page changed {changed}"


@pytest.mark.parametrize("area", AREAS)
def test_each_form_acts_once_and_does_no_harm_from_a_stale_page(site, area):
    faults = []
    for scenario in AREAS[area]:
        with site.rolled_back():
            try:
                walk(site, scenario)
            except Exception as fault:
                faults.append(f"{scenario.route}: {str(fault).partition(chr(10))[0] or repr(fault)}")
    assert not faults, "\n".join(faults)


def test_every_other_route_refuses_a_post_or_is_listed_and_changes_nothing(site):
    faults, before = [], stored()
    for route in PATTERNS:
        if route in WALKED or is_among(route, NOT_WALKED):
            continue
        who = "staff" if route.startswith("admin:") else "officer" if route.startswith("officer_") else "member"
        with site.rolled_back():
            status = site.clients[who].post(site.address(route)).status_code
            # Staff hold every right here, so a 403 in the admin means that nobody may.
            is_refused = status == 405 or (status == 403 and who == "staff")
            if not (is_refused or is_among(route, CHANGE_NOTHING)):
                faults.append(f"{route} answers a POST with {status}, and is not listed in tests/posts")
            if changed := stored() ^ before:
                faults.append(f"{route} changed {tables_of(changed)}")
    assert not faults, "\n".join(faults)
