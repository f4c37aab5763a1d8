import re

import pytest
import time_machine
from django.http import HttpResponse
from lxml import html

from tests.every_page import AUDIENCES, GeneratedSite
from tests.member_pages import NOW

WATCH = """
window.breaches = [];
addEventListener("securitypolicyviolation", event => breaches.push(`${event.effectiveDirective} ${event.blockedURI}`));
"""
# An inline handler or a javascript: link breaches the policy only when it is used.
BREACHES = """[
  ...breaches,
  ...[...document.querySelectorAll("*")].flatMap(element => [...element.attributes])
    .filter(({ name, value }) => /^on/.test(name) || /^javascript:/.test(value)).map(({ name }) => `inline ${name}`),
]"""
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
def test_no_page_breaches_the_policy(page):
    site, faults, with_charts = GeneratedSite(), [], set()
    page.add_init_script(WATCH)
    for audience in AUDIENCES:
        only = set(unlike_those_before(site)) if audience == "staff" else None
        for name, response in site.walk(page, audience, only):
            policy = response.headers["content-security-policy"]
            assert "script-src 'self'" in policy, name
            assert "unsafe-eval" not in policy or name.startswith("admin:"), name
            faults += [f"{name}: {breach}" for breach in page.evaluate(BREACHES)]
            if page.locator(".main-svg").count():
                with_charts.add(name)
    assert not faults, "\n".join(faults)
    assert with_charts >= {"consumption month", "live", "debrief", "admin:curves_curve_programme"}


@pytest.mark.parametrize(
    ("markup", "breach"),
    [
        ("<script>1</script>", "script-src-elem inline"),
        ('<img src="http://127.0.0.1:8169/other-origin.png">', "img-src http://127.0.0.1:8169/other-origin.png"),
        ('<button onclick="1">', "inline onclick"),
    ],
)
def test_a_breach_would_be_sent_to_the_browser_and_found_there(chromium, client, db, markup, breach):
    clean = client.get("/accounts/login/")
    policy = {"Content-Security-Policy": clean["Content-Security-Policy"]}
    broken = HttpResponse(clean.text.replace("</h1>", f"</h1>{markup}"), headers=policy)
    assert means_of_breach(broken) > means_of_breach(clean)

    with chromium.new_page() as tab:
        tab.add_init_script(WATCH)
        tab.route("**/*", lambda route: route.fulfill(body=markup, content_type="text/html", headers=policy))
        tab.goto("http://localhost/")
        tab.wait_for_function(f"() => {BREACHES}.length")
        assert breach in tab.evaluate(BREACHES)
