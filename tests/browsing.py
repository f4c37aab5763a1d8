from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes

from tests.builders import PASSWORD


def sign_in(page, person):
    page.goto("/accounts/login/")
    page.fill("[name=login]", person.email)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    if "/second-factor/authenticate/" in page.url:
        # The app's code would work only once in each half minute.
        page.fill("[name=code]", RecoveryCodes.activate(person).get_unused_codes()[0])
        with page.expect_navigation():
            page.press("[name=code]", "Enter")


def share_session(page, client):
    """The tab becomes whoever the test client is."""
    page.context.clear_cookies()
    session = {"name": "sessionid", "value": client.session.session_key, "domain": "localhost", "path": "/"}
    page.context.add_cookies([session])
