"""Follows the site's links, and reads each answer as the program that opens it would."""

import csv
import io
import json
import re
from collections import deque
from email import message_from_bytes, policy
from urllib.parse import parse_qs, unquote, urljoin, urlsplit
from zipfile import ZipFile

from django.urls import Resolver404, resolve
from lxml import etree, html
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

# These choose which file an address gives.
FILE_CHOICES = ("file", "as")
# Every model has these, so one of each will do.
SAME_TEMPLATE = re.compile(r"^admin:\w+_(add|delete|history)$")


def crawl(client, *starts):
    """One answer from each route that links lead to."""
    waiting, seen = deque(starts), set()
    while waiting:
        address = waiting.popleft()
        if (route := _route(address)) is None or route in seen:
            continue
        seen.add(route)
        response = client.get(address)
        response.body = response.getvalue()
        yield address, response
        if "Location" in response:
            waiting.append(urljoin(address, response["Location"]))
        elif response.body.strip() and response["Content-Type"].startswith("text/html"):
            waiting += [urljoin(address, link) for link in html.fromstring(response.text).xpath("//a/@href|//@hx-get")]


def _route(address):
    parts = urlsplit(address)
    try:
        name = SAME_TEMPLATE.sub(r"\1", resolve(parts.path).view_name)
    except Resolver404:
        return None
    query = parse_qs(parts.query)
    return None if parts.scheme else (name, *(query.get(choice, [""])[0] for choice in FILE_CHOICES))


def read_response(response, audience):
    """Each kind of output in it, with its text. Fails where hostile text has become structure."""
    if name := re.search(r"filename\*=utf-8''(.*)", response.get("Content-Disposition", "")):
        yield "filename", unquote(name[1])
    kind, body = response["Content-Type"], response.body
    if body.startswith(b"PK"):
        yield from _zip(body)
    elif body.startswith(b"%PDF-1"):
        yield "pdf", _pdf(body)
    elif "html" in kind and body.strip():
        yield audience, _page(response.text)
    elif "xml" in kind:
        yield "xml", _xml(body)
    elif "csv" in kind:
        yield "csv", _csv(body.decode("utf-8-sig"))
    elif "json" in kind:
        yield "api", " ".join(_strings(json.loads(body)))
    elif "calendar" in kind:
        yield "calendar", _calendar(response.text)


def read_mail(sent):
    message = message_from_bytes(sent.message().as_bytes(), policy=policy.default)
    assert (message.get_all("To"), message.get_content_type()) == (sent.to, "text/plain")
    yield "subject", message["Subject"]
    yield "mail", message.get_content()


def _csv(text):
    cells = [cell for row in csv.reader(io.StringIO(text, newline="")) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(("=", "To:"))]
    return " ".join(cells)


def _page(text):
    page = html.fromstring(text)
    assert not page.xpath("//x"), "typed markup became an element"
    for script in page.xpath("//script[@type='application/json']"):
        script.text = " ".join(_strings(json.loads(script.text)))
    return " ".join([page.text_content(), *page.xpath("//@value|//@title|//@aria-label")])


def _xml(body):
    root = etree.fromstring(body)
    assert not root.xpath("//*[local-name()='x']"), "typed markup became an element"
    return " ".join(root.itertext())


def _pdf(body):
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(body)).pages)


def _zip(body):
    with ZipFile(io.BytesIO(body)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    if "xl/workbook.xml" not in members:
        for name, content in members.items():
            assert re.fullmatch(r"[\w/.-]+", name)
            yield ("xml", _xml(content)) if name.endswith(".xml") else ("pdf", _pdf(content))
        return
    for name in filter(re.compile(r"xl/worksheets/\w+\.xml").match, members):
        assert not etree.fromstring(members[name]).xpath("//*[local-name()='f'][contains(., '<x>')]")
    book = CalamineWorkbook.from_filelike(io.BytesIO(body))
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    yield "excel", " ".join(cell for row in rows for cell in row if isinstance(cell, str))


def _calendar(text):
    lines = text.replace("\r\n ", "").splitlines()
    assert all(re.match(r"[A-Z-]+[:;]", line) for line in lines), "a typed line break started a property"
    return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], " ".join(lines))


def _strings(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _strings(each)
    elif isinstance(value, str):
        yield value
