"""A walk over every page that Operations can open, with the same tell-tale digits in every price."""

import re
from datetime import date
from decimal import Decimal

import pytest
from django.apps import apps
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.contracts.extras import add_manual_line
from billing.models import Contract, MeterCheck, Rate
from portal.models import Attachment, AuditEntry, Mail, SignedPaper
from portal.people.attachments import store_attachment
from portal.people.roles import BILLING, OPERATIONS
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.builders import make_person, make_point, rome
from tests.routes import all_routes

NOW, PRICE = rome("2025-01-20 09:00"), Decimal("987.65")
# In euros or in cents, but not inside a random token.
TELLTALE = re.compile(rb"(?<![0-9A-Za-z])987[.,]?65")


def paper():
    return SimpleUploadedFile("paper.pdf", f"%PDF- {PRICE}".encode())


@pytest.fixture
def clerks(point, planner, staff, time_machine):
    """One of each role, there before the prices so that any mail reaches them."""
    time_machine.move_to(NOW)
    clerks = {role: make_person(is_staff=True) for role in (OPERATIONS, BILLING)}
    for role, clerk in clerks.items():
        clerk.groups.add(Group.objects.get(name=role))
    first, by_staff, by_member = date(2025, 1, 1), {"by": staff, "now": NOW}, {"by": planner, "now": NOW}
    indexed = make_point(point.member)
    contract = Contract(point=indexed, plan_code="pun_hourly", start_date=first, last_date=date(2025, 12, 31))
    save_contract(contract)
    set_terms(contract, first, {})
    quotes = {
        "fixed_price": {"price_eur_mwh": PRICE, "open_until": rome("2025-01-22")},
        "maintenance": {"monthly_fee_eur": PRICE, "start_date": first},
    }
    for kind, terms in quotes.items():
        asked = handling.ask(KINDS[kind], indexed, {}, f"A rival offers {PRICE}", [paper()], **by_member)
        handling.accept(asked, terms, **by_staff)
        handling.withdraw_quote(asked, f"Is {PRICE} right?", now=NOW)
        handling.accept(asked, terms, **by_staff)
        handling.accept_quote(asked, **by_member)
    handling.ask(KINDS["maintenance"], point, {}, f"For {PRICE} at most", **by_member)
    handling.accept(handling.ask(KINDS["meter_check"], point, {}, "Please", **by_member), {}, **by_staff)
    MeterCheck.objects.update(cost_eur=PRICE)
    add_manual_line(contract, 98765, f"{PRICE} agreed", **by_staff)
    Rate.objects.create(code="network", basis="energy", value=PRICE, start_date=first)
    SignedPaper.objects.create(attachment=store_attachment(paper(), point.member, staff, NOW), kind="contract")
    return clerks


def addresses():
    """Each admin route for every object of its model, the searches that would find a price, and every attachment."""
    for name, route in all_routes():
        if not name.startswith("admin:") or name == "admin:logout" or "(?P" in route:
            continue
        try:
            model = apps.get_model(*name.removeprefix("admin:").split("_")[:2])
        except (LookupError, ValueError):
            model = None
        if "<" not in route:
            yield from (f"/{route}", f"/{route}?q=987&s=987")
        elif model and route.count("<") == 1:
            # The trail has many entries, and its list shows only the start of each.
            rows = model.objects.all()
            rows = rows.filter(changes__icontains="987") if model is AuditEntry else rows
            yield from ("/" + re.sub("<.*>", str(row.pk), route) for row in rows)
    yield from (reverse("attachment", args=[each.pk]) for each in Attachment.objects.all())


def test_operations_find_no_price_in_any_page_export_search_paper_or_mail(client, clerks):
    client.force_login(clerks[OPERATIONS])
    opened = {address: page for address in addresses() if (page := client.get(address)).status_code == 200}
    assert {"/admin/portal/memberrequest/list.csv", "/admin/portal/auditentry/"} <= set(opened)
    assert [address for address, page in opened.items() if TELLTALE.search(page.getvalue())] == []
    # A search that found a row would give a price away digit by digit.
    for model in ("memberrequest", "auditentry"):
        assert client.get(f"/admin/portal/{model}/?q={PRICE}").context["cl"].result_count == 0
    assert not Mail.objects.filter(person=clerks[OPERATIONS], body__contains="987").exists()


def test_billing_find_them_in_each_of_those_places(client, clerks):
    client.force_login(clerks[BILLING])
    places = ("/admin/portal/memberrequest/", "/admin/portal/auditentry/list.csv", "/attachments/")
    found = [each for each in addresses() if each.startswith(places) and TELLTALE.search(client.get(each).getvalue())]
    assert all(any(each.startswith(place) for each in found) for place in places), found
    assert any(each.endswith("/history/") for each in found)


@pytest.mark.parametrize(("role", "is_counted"), [(OPERATIONS, False), (BILLING, True)])
def test_today_counts_only_the_requests_that_the_list_shows(client, clerks, role, is_counted):
    client.force_login(clerks[role])
    assert ("memberrequest/?status__exact=waiting" in client.get(reverse("admin:index")).text) == is_counted
