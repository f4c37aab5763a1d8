"""The demo as a visitor meets it: started by its command, and opened in a browser."""

from contextlib import contextmanager

from tests.builders import PASSWORD
from tests.installation import OROBIE, Installation


@contextmanager
def served_demo(home, command=OROBIE):
    with Installation(home, is_new=True, command=command) as installation:
        installation.env["OROBIE_DEMO_PASSWORD"] = PASSWORD
        installation.env.pop("PYTHONPATH", None)
        yield installation.serve("demo")


def visit(browser, url, email, **device):
    page = browser.new_context(base_url=url, timezone_id="Europe/Rome", **device).new_page()
    page.goto("/accounts/login/")
    page.fill("[name=login]", email)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    return page


def open_tab(page, name):
    with page.expect_navigation():
        page.locator(".site-tabs").get_by_role("link", name=name).click()
