import os
from contextlib import ExitStack

import pytest
from django.utils import translation
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from billing.guards import GUARDS as BILLING_GUARDS
from curves.db.guards import GUARDS as CURVES_GUARDS
from curves.db.guards import remove_guards
from portal.audit.guards import GUARDS as AUDIT_GUARDS
from tests import builders
from tests.installation import Installation
from tests.kinds import marks_of
from tests.previews import ConfirmingClient
from tests.services import program

hypothesis_settings.register_profile(
    "orobie", derandomize=True, deadline=None, max_examples=50, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("orobie")
# Playwright's synchronous API keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(autouse=True)
def _isolation(request, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    flushes = {"transactional_db", "live_server"} & set(request.fixturenames)
    if flushes:
        request.getfixturevalue("transactional_db")
    yield
    translation.deactivate()
    if flushes:
        # Emptying the tables deletes issued documents. The flush puts the guards back.
        remove_guards([*CURVES_GUARDS, *BILLING_GUARDS, *AUDIT_GUARDS], "default")


@pytest.fixture
def client():
    return ConfirmingClient()


@pytest.fixture
def jobs_run(django_capture_on_commit_callbacks):
    """`with jobs_run():` runs what the block queued, which a test's own transaction would otherwise hold back."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture
def contract(db):
    """All of 2025, on the terms of `make_contract`."""
    return builders.make_contract()


@pytest.fixture
def point(contract):
    return contract.point


@pytest.fixture
def planner(point):
    """Authorised, with the personal code in `.code`."""
    person = builders.make_person(point.member)
    person.code = builders.give_code(person)
    return person


@pytest.fixture
def viewer(point):
    return builders.make_person(point.member)


@pytest.fixture
def outsider(db):
    """Authorised, but by another member."""
    person = builders.make_person(builders.make_contract().point.member)
    person.code = builders.give_code(person)
    return person


@pytest.fixture
def staff(db):
    return builders.make_person(is_staff=True, is_superuser=True)


@pytest.fixture
def install(tmp_path):
    """`install()` gives a private installation, whose commands run in real processes that end with the test."""
    with ExitStack() as stack:
        yield lambda name="home", **options: stack.enter_context(Installation(tmp_path / name, **options))


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    # The limit only stops a hung test: a busy machine can take seconds to answer.
    expect.set_options(timeout=30_000)
    path = program("chromium", "chromium-browser", "google-chrome", why="the browser tests drive it")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium, live_server):
    """A tab on the live server. A script error or a breach of the content security policy fails the test."""
    context = chromium.new_context(base_url=live_server.url, locale="en-GB", timezone_id="Europe/Rome")
    tab, faults = context.new_page(), []
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    yield tab
    context.close()
    assert not faults


def pytest_collection_modifyitems(items):
    for item in items:
        for mark in marks_of(item.nodeid.partition("::")[0], item.fixturenames):
            item.add_marker(mark)
        if item.get_closest_marker("django_db"):
            item.add_marker("database")
