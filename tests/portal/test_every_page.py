"""One walk in a browser over every page, for the content security policy and for accessibility."""

import re
from urllib.parse import urlsplit

import pytest
import time_machine
from django.http import HttpResponse
from django.urls import resolve
from lxml import html

from tests.every_page import AUDIENCES, GeneratedSite, routes_not_shown
from tests.member_pages import NOW
from tests.page_checks import BREACHES, Inspector

ACTIVE = ["script", "link", "style", "img", "iframe", "object", "embed", "base", "video", "audio", "source"]


def means_of_breach(response):
    """The policy, and all in the markup that could load or run something."""
    means = {response["Content-Security-Policy"]}
    for element in html.fromstring(response.text).iter("*"):
        if element.tag in ACTIVE:
            means.add((element.tag, *map(element.get, ("src", "href", "type"))))
        for name, value in element.items():
            if re.match("on|x-|hx-", name) or (re.search(r"^\w+:\S|^//|url\(", value) and name != "value"):
                means.add((element.tag, name, re.sub(r"(?<=[^/:])/.*", "", value) if name[1] != "-" else ""))
    return means


def unlike_those_before(site):
    """The admin has some 200 pages from a few templates. All are fetched; the browser gets each that adds a means."""
    client, seen = site.client("staff"), set()
    for name, address in site.pages("staff").items():
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        if not (means := means_of_breach(response)) <= seen:
            seen |= means
            yield name


@time_machine.travel(NOW)
@pytest.mark.urls("tests.error_urls")
def test_every_page_keeps_the_policy_and_outside_the_admin_is_accessible(page):
    site, inspector, faults, shown, with_charts = GeneratedSite(), Inspector(page), [], set(), set()
    for audience in AUDIENCES:
        only = set(unlike_those_before(site)) if audience == "staff" else None
        for name, response in site.walk(page, audience, only):
            policy, is_admin = response.headers["content-security-policy"], name.startswith("admin:")
            assert "script-src 'self'" in policy, name
            assert "unsafe-eval" not in policy or is_admin, name
            shown.add(resolve(urlsplit(page.url).path).view_name)
            if page.locator(".main-svg").count():
                with_charts.add(name)
            found = [] if is_admin else inspector.access_faults()
            if response.ok == name.startswith("error"):
                found.append(f"status {response.status}")
            faults += [f"{name}: {fault}" for fault in found + inspector.script_faults()]
    faults += [f"{name}: the walk never shows it" for name in routes_not_shown(shown)]
    assert not faults, "\n".join(faults)
    assert with_charts >= {"consumption month", "live", "debrief", "admin:curves_curve_programme"}


def test_a_page_left_out_of_the_walk_would_be_missed_and_a_file_would_not():
    missed = set(routes_not_shown({"people"}))
    assert missed & {"people", "profile", "bonuses", "document_pdf"} == {"profile", "bonuses"}


@pytest.fixture
def policy(client, db):
    return {"Content-Security-Policy": client.get("/accounts/login/")["Content-Security-Policy"]}


@pytest.fixture
def inspector_of(chromium, policy):
    with chromium.new_page() as tab:

        def inspector_of(markup):
            body = f"<!doctype html><html lang=en><title>Broken</title>{markup}"
            tab.route("**/*", lambda route: route.fulfill(body=body, content_type="text/html", headers=policy))
            inspector = Inspector(tab)
            tab.goto("http://localhost/")
            return inspector

        yield inspector_of


@pytest.mark.parametrize(
    ("markup", "breach"),
    [
        ("<script>1</script>", "script-src-elem inline"),
        ('<img src="http://127.0.0.1:8169/other-origin.png">', "img-src http://127.0.0.1:8169/other-origin.png"),
        ('<button onclick="1">', "inline onclick"),
    ],
)
def test_a_breach_would_be_sent_to_the_browser_and_found_there(inspector_of, client, policy, markup, breach):
    clean = client.get("/accounts/login/")
    broken = HttpResponse(clean.text.replace("</h1>", f"</h1>{markup}"), headers=policy)
    assert means_of_breach(broken) > means_of_breach(clean)

    inspector = inspector_of(markup)
    inspector.page.wait_for_function(f"() => {BREACHES}.length")
    assert breach in inspector.script_faults()


def test_each_kind_of_fault_would_be_found_in_the_look_that_has_it(inspector_of):
    inspector = inspector_of(
        """
        <style>
          @media (prefers-color-scheme: dark) and (width < 400px) { #phone { color: #ddd } }
          @media (prefers-color-scheme: light) and (width > 1000px) { #desktop { color: #ddd } }
        </style>
        <p id=phone>Faint on a phone<p id=desktop>Faint on a desktop
        <details><summary style="padding: 1em">More</summary>
          <table><tr><td>1<tr><td>2<tr><td>3<tr><td><input id=late></table>
        </details>
        <div id=box style="height: 150px; overflow: auto"><table>"""
        + "<tr><td>Row" * 20
        + """</table></div>
        <section><div class=chart id=bare style="width: 330px; height: 1px"></div></section>
    """
    )
    inspector.page.evaluate("console.error('logged'); setTimeout(() => { throw new Error('thrown') }); 0")
    assert [fault.partition(": Fix")[0] for fault in inspector.access_faults() + inspector.script_faults()] == [
        "no table for the chart bare",
        "scrolls sideways by 18 px",
        "dark phone: color-contrast at #phone",
        "dark phone: label at #late",
        "dark phone: scrollable-region-focusable at #box",
        "light desktop: color-contrast at #desktop",
        "light desktop: label at #late",
        "light desktop: scrollable-region-focusable at #box",
        "console error: logged",
        "script error: thrown",
    ]
