"""People who confirm next week's curve over HTTP, on the page or through the API."""

import json
from dataclasses import asdict, dataclass
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from django.db import transaction
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from curves.models import User
from portal.people.tokens import PERSONAL_SCOPES, issue_token
from tests.builders import give_code
from tests.faults.book import WEEK

CSRF_TOKEN = "t" * 32


@dataclass
class Planner:
    point: str
    code: str
    session: str = ""
    token: str = ""

    def send(self, url, kwh, *, withheld=0):
        """Send a flat curve, bar its last `withheld` bytes, without waiting for the answer."""
        method, path, headers, body = self._through_api(kwh) if self.token else self._on_page(kwh)
        connection = HTTPConnection(urlsplit(url).netloc, timeout=300)
        connection.request(method, path, body[: len(body) - withheld], headers | {"Content-Length": len(body)})
        return Confirmation(connection, body[len(body) - withheld :], accepted_status=200 if self.token else 302)

    def _on_page(self, kwh):
        fields = {"step": "confirm", "reach": "one_week", "code": self.code} | {f"h{n}": kwh for n in range(168)}
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": f"sessionid={self.session}; csrftoken={CSRF_TOKEN}",
            "X-CSRFToken": CSRF_TOKEN,
        }
        return "POST", reverse("curve_week", args=[self.point, WEEK]), headers, urlencode(fields).encode()

    def _through_api(self, kwh):
        body = json.dumps({"values_kwh": [kwh] * 168, "reach": "one_week", "personal_code": self.code}).encode()
        headers = {"Content-Type": "application/json", "Authorization": f"Bearer {self.token}"}
        return "PUT", f"/api/v1/points/{self.point}/weeks/{WEEK}", headers, body


@dataclass
class Confirmation:
    connection: HTTPConnection
    withheld: bytes
    accepted_status: int

    def outcome(self):
        self.connection.send(self.withheld)
        response = self.connection.getresponse()
        text = response.read().decode()
        self.connection.close()
        if "This week closed on" in text:
            return "late"
        if response.status == self.accepted_status and "login" not in response.getheader("Location", ""):
            return "accepted"
        return f"status {response.status}"


@transaction.atomic
def enrol():
    """Run inside an installation: print each person of the book, with a code and, by turns, a session or a token."""
    planners = []
    for place, person in enumerate(User.objects.order_by("member__code")):
        planner = Planner(person.member.points.get().code, give_code(person))
        if place % 2:
            planner.token = issue_token("Planning", PERSONAL_SCOPES, person=person, now=timezone.now())[1]
        else:
            (browser := Client()).force_login(person)
            planner.session = browser.cookies["sessionid"].value
        planners.append(asdict(planner))
    print(json.dumps(planners))  # noqa: T201
