"""Each member page against an empty signed-in one, for a generated member with more than a year of history.

The yardstick is `empty_page`: a `login_required` view that renders a one-line template. Like the pages, it is asked of
the WSGI application in process, through all the project's middleware, which reads the session, the user and whether
the site terms are accepted from the database. This module is the URLconf that adds it to the site.
"""

import time
from datetime import date
from functools import cache
from statistics import median

import time_machine
from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpResponse
from django.template import engines
from django.test import Client, RequestFactory, override_settings
from django.urls import include, path

from billing.previews import comparison_prices
from portal.hosting.assets import collect_if_changed
from tests.benchmarks.measuring import Figure, measured
from tests.member_pages import NOW, GeneratedMember

# So that today is in the last weeks of the second supply year, when the pages of bonuses have most to score and show.
SUPPLIED_SINCE = date(2024, 3, 1)
ROUNDS = 21
PAGE_LIMIT = 25
# A process decodes the market's prices once for all members, and again when they change. This is that first time.
COLD_COMPARISON = "plan_comparison, prices not yet decoded"


@cache
def _empty_template():
    return engines["django"].from_string("<!doctype html><title>Empty</title><p>{{ user.email }}")


@login_required
def empty_page(request):
    return HttpResponse(_empty_template().render(request=request))


urlpatterns = [path("empty/", empty_page), path("", include("portal.urls"))]


def figures(bench):
    with bench.installation() as installation:
        timings = measured(installation, time_pages).result
    yield Figure("empty signed-in page", 1000 * median(empty_s for _, empty_s in timings.values()), "ms")
    for name, (page_s, empty_s) in sorted(timings.items()):
        limit = None if name == COLD_COMPARISON else PAGE_LIMIT
        yield Figure(name, page_s / empty_s, "x empty page", limit, f"{1000 * page_s:.1f} ms")


@time_machine.travel(NOW)
def time_pages():
    """By page: its median seconds, and the yardstick's in between."""
    member = GeneratedMember(SUPPLIED_SINCE)
    collect_if_changed()
    with override_settings(ROOT_URLCONF=__name__):
        browser = Browser(member.person)
        pages = {name: browser.destination(address) for name, address in member.pages().items()}
        timings = {name: _timed(browser, address) for name, address in pages.items()}
        forget_prices = comparison_prices._decoded.cache_clear
        return timings | {COLD_COMPARISON: _timed(browser, pages["plan_comparison"], before_each=forget_prices)}


def _timed(browser, address, before_each=lambda: None):
    rounds = []
    for _ in range(ROUNDS):
        before_each()
        page_s = browser.seconds(address)
        # A page leaves the processor's caches cold, which would slow the yardstick and flatter the ratio.
        browser.seconds("/empty/")
        rounds.append((page_s, browser.seconds("/empty/")))
    return tuple(map(median, zip(*rounds, strict=True)))


class Browser:
    """Without the test client, whose own work would be added to the yardstick."""

    def __init__(self, person):
        client = Client()
        client.force_login(person)
        self.application, self.requests = WSGIHandler(), RequestFactory(SERVER_NAME="localhost")
        self.requests.cookies = client.cookies
        self.requests.cookies[settings.LANGUAGE_COOKIE_NAME] = "it"

    def destination(self, address):
        response = self._answer(self.requests.get(address).environ)
        self.requests.cookies.update(response.cookies)
        return self.destination(response.url) if response.status_code == 302 else address

    def seconds(self, address):
        environ = self.requests.get(address).environ
        began = time.perf_counter()
        response = self._answer(environ)
        seconds = time.perf_counter() - began
        assert response.status_code == 200, f"{address} gave {response.status_code}"
        return seconds

    def _answer(self, environ):
        response = self.application(environ, lambda status, headers: None)
        response.close()
        return response
