"""A generated site with an object for every page, and a walk in a browser over the pages of each audience."""

import re
from datetime import timedelta
from decimal import Decimal

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.apps import apps
from django.contrib import admin
from django.test import Client, RequestFactory, override_settings
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.models import Contract, Document
from curves import codes
from curves.models import Import, SupplyPoint, User
from curves.readings.totals import store_totals
from curves.rules.clock import Period, first_quarter
from curves.rules.totals import Total
from portal.imports import batches
from portal.staff.members.onboarding.steps import STEPS
from tests.browsing import share_session
from tests.builders import PASSWORD, make_person, make_point
from tests.error_urls import ERRORS
from tests.member_pages import LAST_DAY, LAST_WEEK, NEXT_WEEK, NOT_PAGES, NOW, TODAY, GeneratedMember
from tests.page_checks import PAINTED
from tests.routes import all_routes

AUDIENCES = ("stranger", "demo", "invited", "half_signed_in", "member", "officer", "newcomer", "visitor", "staff")
# These give a file, JSON or a redirect, or take only a POST. A member's history and deletion stand for all.
# A preview exists only after its form is sent.
NOT_ADMIN_PAGES = re.compile(
    r"""admin:(|search|login|logout|password_change.*|autocomplete|jsi18n|view_on_site|app_list|action_preview
    |.*_(csv|pdf|export|original)|(?!curves_member_).*_(history|delete))""",
    re.VERBOSE,
)
# These give JSON, or a part of a page that shows it.
PARTS = {"curve_past", "curve_status", "curve_backtest", "curve_templates"}
REDIRECTS = {"curve", "last_debrief"}
# Pages that only answer a form: the page of the form, what is typed, and the button.
ANSWERS = {
    "refused sign-in": ("account_login", {"login": "nobody@example.com", "password": "wrong"}, "main .primary"),
    "refused password": ("account_set_password", {"password1": "short", "password2": "other"}, "main .primary"),
    "new token": ("api_tokens", {"name": "Generated"}, "main .primary"),
    "calendar address": ("notifications", {}, "[action$='/calendar/'] button"),
    "review of a curve": ("curve_week", {}, "#curve-form [value=review]"),
    "review of a shutdown": ("closures", dict.fromkeys(["start_date", "last_date"], "2026-03-09"), "[value=review]"),
}


def routes_not_shown(shown):
    """Those that give a page, outside the admin and the API."""
    pages = {name for name, _route in all_routes() if not NOT_PAGES.match(name)} - PARTS - REDIRECTS
    return sorted(pages - shown)


class GeneratedSite:
    """Build it, and walk it, with the clock at `NOW` and the URLconf `tests.error_urls`."""

    def __init__(self):
        self.customer = GeneratedMember(TODAY.replace(month=1, day=1))
        self.gas_point = self._supply_gas()
        self.people = {
            "invited": User.objects.create_user("invited@example.com"),
            "member": self.customer.person,
            "officer": make_person(is_officer=True),
            "newcomer": make_person(is_staff=True, enrolled=False),
            "staff": make_person(is_staff=True, is_superuser=True),
        }
        # Its longer words are the likelier to overflow a phone.
        User.objects.filter(is_staff=False).update(language="it")
        RecoveryCodes.activate(self.people["staff"])
        self._fill_the_admin()

    def walk(self, page, audience, only=None):
        """Yields each page's name and answer, while `page` shows it with its charts drawn."""
        client, loading = self.client(audience), set()
        page.on("request", lambda request: loading.add(request))
        page.on("framenavigated", lambda _frame: loading.clear())
        for ending in ("requestfinished", "requestfailed"):
            page.on(ending, lambda request: loading.discard(request))
        share_session(page, client)
        with override_settings(IS_DEMO=audience == "demo"):
            for name, response in self._open_each(page, audience, only):
                page.evaluate(PAINTED)
                while any(request.resource_type in ("script", "fetch", "xhr") for request in loading):
                    page.evaluate(PAINTED)
                if page.evaluate("Boolean(document.querySelector('script[src*=plotly]'))"):
                    page.wait_for_selector(".main-svg", state="attached")
                yield name, response

    def _open_each(self, page, audience, only):
        for name, address in self.pages(audience).items():
            if only is None or name in only:
                yield name, page.goto(address)
            for answer, (form_page, typed, button) in ANSWERS.items():
                if form_page == name:
                    page.reload()  # The checks take rows out of it.
                    for field, text in typed.items():
                        page.fill(f"main [name={field}]", text)
                    with page.expect_navigation() as navigation:
                        page.click(button)
                    yield answer, navigation.value

    def client(self, audience):
        """Signed in, and with the password confirmed, as the second factor's pages ask."""
        client = Client()
        if audience in self.people:
            client.force_login(self.people[audience])
            client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
        elif audience == "half_signed_in":
            client.post(reverse("account_login"), {"login": self.people["staff"].email, "password": PASSWORD})
        elif audience == "visitor":
            client.force_login(self.people["staff"])
            client.post(reverse("admin:curves_user_see_as", args=[self.customer.person.pk]))
        return client

    def pages(self, audience):
        return getattr(self, f"_pages_of_{audience}")()

    def _pages_of_stranger(self):
        person = self.customer.colleagues[0]
        link = [user_pk_to_url_str(person), default_token_generator.make_token(person)]
        return _plain(
            """account_login account_inactive account_reset_password account_reset_password_done
            account_reset_password_from_key_done api:openapi-view"""
        ) | {"account_reset_password_from_key": reverse("account_reset_password_from_key", args=link)}

    def _pages_of_demo(self):
        return _plain("demo_mailbox") | {"sign-in to the demo": reverse("account_login")}

    def _pages_of_invited(self):
        return _plain("account_set_password") | {"home without a point": reverse("home")}

    def _pages_of_half_signed_in(self):
        return _plain("mfa_authenticate")

    def _pages_of_member(self):
        return (
            {name: address for name, address in self.customer.pages().items() if name not in PARTS | REDIRECTS}
            | {f"{name} of gas": reverse(name, args=[self.gas_point.code]) for name in ("point_home", "consumption")}
            | {f"error {error}": reverse("error", args=[error]) for error in ERRORS}
            | _plain("account_logout account_change_password account_reauthenticate")
        )

    def _pages_of_visitor(self):
        return {"error of a visitor": reverse("profile")}

    def _pages_of_officer(self):
        values = {"pk": self.customer.member.pk, "code": self.customer.planned.point.code}
        own = {name: route for name, route in all_routes() if name.startswith("officer_") and "csv" not in name}
        return {name: _filled(route, values) for name, route in own.items()}

    def _pages_of_newcomer(self):
        return _plain("mfa_index mfa_activate_totp")

    def _pages_of_staff(self):
        own = _plain("mfa_reauthenticate mfa_deactivate_totp mfa_view_recovery_codes mfa_generate_recovery_codes")
        return own | {
            name: _filled(route, {"day": LAST_WEEK} | dict.fromkeys(("pk", "object_id"), self._subject(name)))
            for name, route in all_routes()
            if name.startswith("admin:") and not (NOT_ADMIN_PAGES.fullmatch(name) or self._adds_nothing(name))
        }

    def _subject(self, name):
        app, _, rest = name.removeprefix("admin:").partition("_")
        if app == "take":
            step = rest.removeprefix("on_")
            model = SupplyPoint if step in ("contract", "history") else STEPS[step][1]
            return model.objects.order_by("pk").first().pk
        if rest:
            model = apps.get_model(app, rest.partition("_")[0])
            chosen = {Document: Document.objects.issued()}.get(model, model.objects).order_by("pk").first()
            return chosen and chosen.pk
        return None

    def _adds_nothing(self, name):
        if not name.endswith("_add"):
            return False
        request = RequestFactory().get("/")
        request.user = self.people["staff"]
        model = apps.get_model(*name.removeprefix("admin:").split("_")[:2])
        return not admin.site.get_model_admin(model).has_add_permission(request)

    def _supply_gas(self):
        """A meter that gives only totals has pages of its own."""
        point, month = make_point(self.customer.member, commodity="gas", meter="single"), self.customer.start
        contract = Contract(point=point, plan_code="gas_discount", start_date=month, last_date=LAST_DAY)
        save_contract(contract)
        set_terms(contract, month, {})
        store_totals(point, [Total(Period.month_of(month), "F0", Decimal(3100))], NOW)
        return point

    def _fill_the_admin(self):
        """Rows for lists and forms to show. They are stored directly, since no figure on those pages is checked."""
        person, staff, contract = self.customer.person, self.people["staff"], self.customer.planned
        point, member, text = {"point": contract.point}, {"member": self.customer.member}, "Generated"
        days, month = {"start_date": NEXT_WEEK, "last_date": NEXT_WEEK}, TODAY.replace(day=1)

        def add(model, by=None, at=None, **fields):
            fields |= {key: value for key, value in ((by, staff), (at, NOW)) if key}
            return apps.get_model(model).objects.create(**fields)

        add("portal.AccessRequest", "asked_by", "asked_at", kind="code", person=person, **member)
        add("portal.Bulletin", at="published_at", risk="low", text=text, **days)
        add("portal.FailedJob", at="last_failed_at", name=text, arguments="[[], {}]", error=text, first_failed_at=NOW)
        add("portal.Mail", at="posted_at", person=person, key=text, subject=text, body=text)
        add("portal.Token", at="issued_at", name=text, scopes=["telemetry"], prefix="orb_", all_points=True)
        add("portal.Visit", "staff", "started_at", person=person, **member)
        terms = add("portal.SiteTerms", "published_by", text_it=text, text_en=text)
        add("portal.TermsAcceptance", at="accepted_at", terms=terms, person=person)
        add("billing.Payment", "recorded_by", "recorded_at", paid_date=TODAY, amount_cents=100, **member)
        add("billing.ManualLine", "entered_by", "entered_at", contract=contract, month=month, amount_cents=100)
        add("billing.Maintenance", start_date=month, monthly_fee_eur=10, **point)
        add("billing.Declaration", year=TODAY.year + 1, protocol=f"{1:017}-000001", declared_date=TODAY, **member)
        add("billing.Citation", subject="N1", start_date=month, reference=text)
        add("billing.MeterCheck", requested_date=TODAY, **point)
        add("billing.Calendar", name=text, bands=["Peak", "Off-peak"], grid=[[0] * 12 + [1] * 12] * 3)
        add("billing.JournalAccount", purpose="bank", code="18.01")
        add("billing.InapplicableItem", plan_code="orobie", code="capacity", reason=text)
        add("billing.IndexValue", name="generated", month=month, value=1)
        add("billing.LightingProfile", at="loaded_at", name="generated", hours={first_quarter(TODAY): 1000})
        add("billing.PeakHours", year=TODAY.year, hours=[first_quarter(TODAY)])
        add("billing.Outage", at="end_at", cause="fault", start_at=NOW - timedelta(hours=1))
        add("billing.Rate", code="network", basis="energy", value=1, start_date=month)
        add(
            "curves.CurveAdjustment",
            "accepted_by",
            "accepted_at",
            hours=[[first_quarter(NEXT_WEEK) // 4, 0]],
            reason=text,
            **days,
            **point,
        )
        add("curves.DeadlineExtension", "granted_by", "granted_at", week=NEXT_WEEK, until_at=NOW, reason=text, **point)
        add("curves.Waiver", "granted_by", "granted_at", week=NEXT_WEEK, reason=text, **point)
        add("curves.Estimate", "author", "stored_at", quarters=[first_quarter(TODAY)], energy_wh=1, **days, **point)
        add("curves.Alert", at="raised_at", kind="silence", since_at=NOW, **point)
        add("curves.QualityCheck", at="due_at", revision=0, **point)
        add("curves.MeterTotal", at="available_at", band="F0", quantity=1, **days, **point)
        authorisation = codes.authorisation_of(person)
        add(
            "curves.StandingInstruction",
            at="given_at",
            authorisation=authorisation,
            week=NEXT_WEEK,
            due_at=NOW,
            **point,
        )
        data = f"point,start,kwh\n{contract.point.code},2026-02-02T00:00+01:00,1\n".encode()
        data += f"{contract.point.code},2026-02-02T00:15+01:00,1\n".encode()
        batches.keep_original(batches.new_import(data, "generated.csv", Import.Channel.UPLOAD, NOW), data)
        delivery = batches.new_import(data, "delivery.csv", Import.Channel.INBOX, NOW, state=Import.State.DONE)
        batches.keep_original(delivery, data)
        delivery.waiting_data.create(point_code="IT001E99999999")


def _plain(names):
    return {name: reverse(name) for name in names.split()}


def _filled(route, values):
    return "/" + re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(values[found[1]]), route)
