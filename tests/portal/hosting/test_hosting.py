"""Real servers with an https address. The test plays the proxy."""

import json
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest

from tests.installation import OROBIE, answers, eventually, free_port, kill

HOST = "portal.example.com"
CSRF = "a" * 32
PROXY = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
FORM = {"Origin": f"https://{HOST}", "Cookie": f"csrftoken={CSRF}", "Content-Type": "application/x-www-form-urlencoded"}
PASSWORD, FEED = "a secret guess", "f" * 43


@pytest.fixture
def site(install):
    site = install()
    site.env |= {"OROBIE_URL": f"https://{HOST}", "OROBIE_PROXIES": "127.0.0.1", "OROBIE_LOG_LEVEL": "INFO"}
    return site


def serve(site, port):
    log = site.enter_context((site.home / "log").open("a"))
    server = subprocess.Popen([OROBIE, "serve", "--port", str(port)], env=site.env, stderr=log, start_new_session=True)
    site.callback(kill, server)
    eventually(lambda: server.poll() is not None or answers(f"http://127.0.0.1:{port}/health"))
    assert server.poll() is None, (site.home / "log").read_text()
    return server


def ask(port, path, headers=PROXY, **form):
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        body = urlencode(form | {"csrfmiddlewaretoken": CSRF}) if form else None
        connection.request("POST" if form else "GET", path, body, headers | FORM if form else headers)
        response = connection.getresponse()
        response.text = response.read().decode()
    return response


def test_the_deployment_check_is_clean(site, tmp_path):
    site.env |= {"REDIS_URL": "redis://127.0.0.1/0", "OROBIE_FILES": str(tmp_path)}
    site.env["OROBIE_SECRET_KEY"] = "0123456789" * 6
    assert "no issues (0 silenced)" in site.run("check", "--deploy", "--fail-level", "WARNING")


def test_https_is_enforced_limits_outlive_the_process_and_logs_are_json_without_secrets(site):
    port = free_port()

    def are_limited():
        sign_in = ask(port, "/accounts/login/", login="a@example.com", password=PASSWORD)
        reset = ask(port, "/accounts/password/reset/", email="a@example.com")
        return "Too many" in sign_in.text, reset.status == 429

    first = serve(site, port)
    assert ask(port, "/admin/", {"Host": HOST}).headers["Location"] == f"https://{HOST}/admin/"
    assert ask(port, "/accounts/login/", PROXY | {"Host": "other.example.com"}).status == 400
    page = ask(port, "/accounts/login/")
    assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    assert "Secure" in page.headers["Set-Cookie"]
    feed = ask(port, f"/calendar/{FEED}.ics")
    assert [are_limited() for _ in range(5)] == [(False, False)] * 5
    kill(first)
    serve(site, port := free_port())
    assert are_limited() == (True, True)

    log = (site.home / "log").read_text()
    lines = [json.loads(line) for line in log.splitlines() if not line.startswith("Serving on")]
    assert {line["client"] for line in lines if line.get("request_id") == feed.headers["X-Request-ID"]} == {"192.0.2.1"}
    assert PASSWORD not in log
    assert FEED not in log
