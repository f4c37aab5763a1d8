"""Every route, for each role, with GET and POST."""

import re
from copy import deepcopy
from datetime import date

import pytest
import time_machine
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from billing.models import Document
from curves.models import Closure
from curves.rules.clock import Period
from portal.models import MemberRequest
from portal.people.attachments import store_attachment
from portal.people.tokens import issue_token
from tests.builders import give_code, make_contract, make_member, make_person, make_point, meter, rome, settle
from tests.portal.rights import EVERYONE, MEMBER, OWNED, STAFF, admitted
from tests.routes import all_routes

NOW = rome("2025-02-04 10:00")
# Counting a token's requests is no change, nor is noting that a form was sent.
WRITE = r'(INSERT INTO|UPDATE|DELETE FROM) "(curves_|billing_|portal_(?!cache|submi|token" SET "request_count))'
# These need a well-formed body.
NEED_INPUT = {"curve_draft"}
DAYS = "?first_day=2025-01-06&last_day=2025-01-12"
QUERIES = {"api:list_readings": DAYS, "api:list_deadlines": DAYS, "curve_compare": "?with=1"}
SECRET = "Riservatissima"
# Django's own redirect from an object's address to its page has no name.
ROUTES = [(name, pattern) for name, pattern in all_routes() if name != "admin:"]


class World:
    """One member with an object of each kind, and someone of each role."""

    def __init__(self):
        member = make_member(name=f"{SECRET} S.r.l.")
        contract = make_contract(make_point(member, name=SECRET))
        meter(contract.point, Period(date(2025, 1, 1), date(2025, 2, 4)))
        settle(date(2025, 1, 31), issue=True)
        self.people = {
            role: make_person(member, name=f"{SECRET} {role}", is_manager=role == "manager") for role in sorted(MEMBER)
        }
        self.people |= {role: make_person(is_staff=True) for role in STAFF}
        self.people["officer"] = make_person(is_officer=True)
        self.people["outsider"] = make_person(make_contract().point.member, is_manager=True)
        for role in STAFF:
            self.people[role].groups.add(Group.objects.get(name=role.title()))
        for role in ("planner", "outsider"):
            give_code(self.people[role])
        self.tokens = {
            role: issue_token(
                name="test",
                scopes=["read", "documents", "curves"] if role in ("planner", "outsider") else ["read", "documents"],
                by=person,
                person=person,
                now=NOW,
            )
            for role, person in self.people.items()
            if person.member
        }
        planner, document = self.people["planner"], Document.objects.issued().first()
        request = MemberRequest.objects.create(point=contract.point, kind="meter_check", asked_by=planner, asked_at=NOW)
        objects = {
            "statement": document.statement,
            "document": document,
            "attachment": store_attachment(SimpleUploadedFile("a.pdf", b"%PDF-"), member, planner, NOW),
            "closure": Closure.objects.create(member=member, start_date=NOW.date(), last_date=NOW.date()),
            "withdraw_access_request": planner,
            "request|quote": request,
            "contract": contract,
            "token": self.tokens["planner"][0],
            "officer|curves_member": member,
            "": planner,
        }
        self.pks = {pattern: each.pk for pattern, each in objects.items()}
        self.code = contract.point.code

    def address(self, name, pattern):
        pk = next(pk for about, pk in self.pks.items() if re.search(about, name))
        week = "2025-01-20" if name == "debrief" else "2025-02-10"
        values = {"code": self.code, "week": week, "day": "2025-01-20", "start": "2025-01-20", "span": "week"}
        values |= {"number": 1, "app_label": "curves", "key": "x"}
        plain = re.sub(r"\(\?P<(\w+)>.*?\)", r"<\1>", pattern).replace("^", "").replace("$", "")
        return (
            "/"
            + re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(values.get(found[1], pk)), plain)
            + QUERIES.get(name, "")
        )

    def visitor(self, role):
        """A function that gives the answers to a GET and to a POST. Whatever they change is undone."""
        client = Client(headers={"Authorization": f"Bearer {self.tokens[role][1]}"} if role in self.tokens else {})
        if role in self.people:
            client.force_login(self.people[role])
        cookies = client.cookies

        def answers(address):
            for method in (client.get, client.post):
                client.cookies = deepcopy(cookies)
                with transaction.atomic(), CaptureQueriesContext(connection) as queries:
                    response = method(address)
                    response.body = response.getvalue()
                    response.wrote = any(re.match(WRITE, query["sql"]) for query in queries)
                    transaction.set_rollback(True)
                yield response

        return answers


def is_refusal(response):
    to_sign_in = re.match(r"/(accounts|admin)/login/", response.get("Location", ""))
    return response.status_code in (401, 403, 404, 405) or bool(to_sign_in)


def gives_nothing(response):
    return (is_refusal(response) or response.status_code == 302) and not response.wrote


def test_every_route_is_listed():
    unlisted = []
    for name, _pattern in ROUTES:
        try:
            admitted(name)
        except KeyError:
            unlisted.append(name)
    assert unlisted == []


@pytest.mark.parametrize("role", sorted(EVERYONE))
@time_machine.travel(NOW)
def test_each_role_reaches_its_routes_and_no_others(db, role, caplog):
    caplog.set_level("ERROR", "django.request")
    world, faults = World(), []
    answers = world.visitor(role)
    for name, pattern in ROUTES:
        responses = list(answers(world.address(name, pattern)))
        statuses = {response.status_code for response in responses}
        if role in admitted(name):
            # Many admin pages are for an object that this world lacks, or can add nothing: only lists must open.
            must_open = name in OWNED or name.endswith(("_changelist", "_csv"))
            if must_open and all(map(is_refusal, responses)) and name not in NEED_INPUT:
                faults.append(f"{name} is shut: {statuses}")
        elif not all(map(gives_nothing, responses)):
            faults.append(f"{name} is open: {statuses}")
        elif role == "outsider" and name in OWNED and (404 not in statuses or statuses - {404, 405}):
            faults.append(f"{name} shows that it exists: {statuses}")
        if role in ("outsider", "stranger") and any(SECRET.encode() in each.body for each in responses):
            faults.append(f"{name} leaks")
    assert not faults, "\n".join(faults)
