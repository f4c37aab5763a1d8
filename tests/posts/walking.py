"""Opening a scenario's page, and sending its form as a browser would."""

import re
from contextlib import contextmanager
from copy import deepcopy
from itertools import compress
from urllib.parse import urljoin, urlsplit

import lxml.html
from django.apps import apps
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import TestCase

from curves import codes
from portal.audit.scope import OUR_APPS
from tests.builders import make_person
from tests.every_page import GeneratedSite
from tests.member_pages import LAST_WEEK, NEXT_WEEK
from tests.posts.scenario import PDF
from tests.previews import confirmation, previewed
from tests.routes import all_routes

PATTERNS = {name: pattern for name, pattern in all_routes() if name != "admin:"}
BOOKKEEPING = {"portal_submission", "portal_submittedfile"}


def stored():
    """Every row of ours, and the mail that has left."""
    models = (model for model in apps.get_models(include_auto_created=True) if model._meta.app_label in OUR_APPS)
    rows = {("mail sent", number) for number in range(len(mail.outbox))}
    with connection.cursor() as cursor:
        for table in {model._meta.db_table for model in models} - BOOKKEEPING:
            cursor.execute(f"SELECT * FROM {table}")
            # A point's revision only counts its changes.
            kept = [column[0] != "revision" for column in cursor.description]
            rows |= {(table, *map(_comparable, compress(row, kept))) for row in cursor.fetchall()}
    return rows


def _comparable(value):
    return bytes(value) if isinstance(value, bytes | memoryview) else str(value)


def tables_of(rows):
    return {row[0] for row in rows}


class Site(GeneratedSite):
    def __init__(self):
        super().__init__()
        codes.issue_code(self.customer.person)
        self.code = codes.collect_code(self.customer.person)
        self.other_staff = make_person(is_staff=True)
        self.clients = {who: self.client(who) for who in ("staff", "member", "officer")}

    @contextmanager
    def rolled_back(self):
        cookies = {client: deepcopy(client.cookies) for client in self.clients.values()}
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
        for client, own in cookies.items():
            client.cookies = own

    def address(self, route, subject=None):
        values = {"code": getattr(subject, "code", self.customer.planned.point.code), "app_label": "curves"}
        values |= {"week": NEXT_WEEK, "day": LAST_WEEK, "start": LAST_WEEK, "span": "week", "number": 2}
        pattern = re.sub(r"\(\?P<(\w+)>.*?\)", r"<\1>", PATTERNS[route]).replace("^", "").replace("$", "")
        if subject:
            values["pk"] = values["object_id"] = subject.pk
        elif re.match("admin:(curves|billing|portal|auth|take)_", route):
            values["pk"] = values["object_id"] = self._subject(route) or 1
        return "/" + re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(values.get(found[1], 1)), pattern)

    def prepare(self, scenario):
        if scenario.given:
            scenario.given(self)
        if earlier := scenario.after:
            self.prepare(earlier)
            before, tab = stored(), Tab(self, earlier, earlier.typed)
            tab.send()
            assert stored() != before, f"{earlier.route}, which comes first, did nothing: {tab.said()}"


class Tab:
    """A form that is filled in and ready to send. All that was not typed comes from the page."""

    def __init__(self, site, scenario, typed):
        self.site, self.client = site, site.clients[scenario.who]
        subject = scenario.about and scenario.about(site)
        self.path = site.address(scenario.route, subject)
        page = self.client.get(site.address(scenario.page or scenario.route, subject) + scenario.query, follow=True)
        self._fill_in(page, typed)
        if scenario.review is not None:
            self._fill_in(self._post(self.fields), scenario.review)

    def send(self):
        """Any preview is confirmed."""
        self.answer, self.confirming = self._post(self.fields), None
        if submission := previewed(self.answer):
            self.confirming = confirmation(submission)
            self.confirm()

    def confirm(self):
        self.answer = self._post(self.confirming)

    def said(self):
        """The errors and messages in the answer, to explain a failure."""
        page = self.client.get(self.answer.url, follow=True) if self.answer.status_code == 302 else self.answer
        found = "//*[contains(@class, 'error') or contains(@class, 'text-red') or @role='alert' or @role='status']"
        texts = (" ".join(each.text_content().split()) for each in _parsed(page).xpath(found))
        return f"{self.answer.status_code} {' | '.join(dict.fromkeys(filter(None, texts)))[:400]}"

    def _fill_in(self, page, typed):
        assert page.status_code == 200, f"the page answers {page.status_code}"
        self.answer = page
        typed = {name: value(self.site) if callable(value) else value for name, value in typed.items()}
        here = f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}".removesuffix("?")
        for form in _parsed(page).xpath("//form[@method='post']"):
            actions = [form.get("action", ""), *form.xpath(".//button/@formaction")]
            urls = (urljoin(here, action).partition("#")[0] for action in actions)
            self.url = next((url for url in urls if urlsplit(url).path == self.path), None)
            buttons = {(button.get("name"), button.get("value")) for button in form.xpath(".//button[@name]")}
            names = {each.name for each in form.inputs} | {name for name, value in buttons if typed.get(name) == value}
            if self.url and names >= set(typed):
                self.fields = {}
                for name, value in form.form_values():
                    self.fields.setdefault(name, []).append(value.removeprefix("\n"))
                self.fields |= typed
                return
        raise AssertionError(f"{here} has no form for {self.path} with {sorted(typed)}: {self.said()}")

    def _post(self, fields):
        files = {name: _file(value) for name, value in fields.items() if isinstance(value, bytes)}
        with TestCase.captureOnCommitCallbacks(execute=True):
            return self.client.post(self.url, fields | files)


def _file(content):
    return SimpleUploadedFile("paper.pdf" if content.startswith(PDF) else "table.csv", content)


def _parsed(page):
    return lxml.html.fromstring(page.text or "<p>")
