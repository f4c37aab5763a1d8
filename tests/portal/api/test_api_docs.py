import json
import os
import re
import subprocess
from datetime import date
from pathlib import Path

import time_machine

from billing.models import Document
from curves.rules.clock import Period
from portal.models import Scope
from portal.people.tokens import issue_token
from tests import builders
from tests.portal.api.calling import caller
from tests.services import program

MANUAL = (Path(__file__).parents[3] / "docs" / "api.md").read_text()
EXAMPLES = re.findall(r"```sh\n(.*?)```\n(?:```json\n(.*?)```)?", MANUAL, re.DOTALL)
NOW = builders.rome("2025-03-04 10:00")


def cut_like(answer, shown):
    """Only the fields and the first elements that the manual shows."""
    if isinstance(shown, dict):
        return {key: cut_like(answer.get(key, answer), value) for key, value in shown.items()}
    if isinstance(shown, list):
        return [cut_like(*pair) for pair in zip(answer, shown, strict=False)]
    return answer


@time_machine.travel(NOW, tick=False)
def test_every_example_in_the_manual_gives_the_answer_shown(live_server, tmp_path):
    program("curl", why="the manual's examples use it")
    point = builders.make_contract(builders.make_point(code="IT999E00000101")).point
    person = builders.make_person(point.member)
    builders.meter(point, Period(date(2025, 1, 1), date(2025, 3, 3)))
    builders.meter(point, Period.day_of(date(2025, 3, 3)), skip=[1])
    builders.settle(date(2025, 1, 31), issue=True)
    variables = {
        "PATH": os.environ["PATH"],
        "API": f"{live_server.url}/api/v1",
        "TOKEN": caller(person).secret,
        "GATEWAY_TOKEN": issue_token("Gateway", [Scope.TELEMETRY], points=[point], now=NOW)[1],
        "CODE": builders.give_code(person),
        "ID": str(Document.objects.issued().first().pk),
    }
    assert len(EXAMPLES) == MANUAL.count("curl ")
    for command, shown in EXAMPLES:
        answer = subprocess.run(["sh", "-ec", command], env=variables, cwd=tmp_path, capture_output=True, check=True)
        if shown:
            assert cut_like(json.loads(answer.stdout), json.loads(shown)) == json.loads(shown), command
    assert (tmp_path / "invoice.pdf").read_bytes().startswith(b"%PDF")


def test_the_reference_calls_the_api_within_the_security_policy(page, live_server, viewer, point):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/api/v1/docs")
    page.click("button.authorize")
    page.fill(".auth-container input", caller(viewer).secret)
    page.click(".auth-container button.authorize")
    page.click(".btn-done")
    page.click(".opblock-summary-path[data-path='/api/v1/points']")
    page.click(".try-out__btn")
    page.click(".execute")
    page.wait_for_selector(f".live-responses-table :text('{point.code}')")
    assert all(url.startswith(live_server.url) for url in requested)
