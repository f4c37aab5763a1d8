"""A generated member with something on every page, and the address of each of those pages."""

import re
from datetime import date
from decimal import Decimal

import numpy as np

import portal.urls
from billing.contracts.editing import save_contract, set_terms
from billing.market.prices import store_prices
from billing.models import Contract, Document
from curves.models import Curve
from curves.planning.submit import add_version
from curves.rules.clock import DAY, WEEK, Period, first_quarter, midnight, monday_of
from curves.rules.in_force import Reach
from curves.rules.readings import Source
from portal.models import MemberRequest
from tests.benchmarks.generated import WEEK_KWH
from tests.builders import give_code, make_contract, make_member, make_person, make_point, meter, rome, settle
from tests.portal.rights import MEMBER, admitted
from tests.routes import all_routes

NOW = rome("2026-02-18 10:00")
TODAY, LAST_DAY = NOW.date(), date(2027, 12, 31)
LAST_WEEK, NEXT_WEEK = (monday_of(TODAY) + step for step in (-WEEK, WEEK))
ALLAUTH_PAGES = ("account_", "mfa_")
# Besides the admin and the API: routes that have no name, take only a POST or follow one, or give a file.
NOT_PAGES = re.compile(
    r"""$|admin:|api:|.*health|set_language|attachment|leave_visit|ask_new_code|.*calendar_feed|mfa_download
    |.*_(pdf|xml|csv|workbook)$|consumption-(hours|quarters|totals)|curve_(download|read|restore|draft|discard)
    |debrief_correction|remove_closure|revoke_api_token|withdraw_request|accept_quote|resend_invitation
    |withdraw_access_request|action_preview""",
    re.VERBOSE,
)


class GeneratedMember:
    """Supplied and read since `start`, and billed through last month. Half its points plan a curve every week."""

    def __init__(self, start, *, points=2, people=2):
        self.start, self.member = start, make_member()
        self.person = make_person(self.member, is_manager=True)
        give_code(self.person)
        self.colleagues = [make_person(self.member) for _ in range(people - 1)]
        for colleague in self.colleagues:
            give_code(colleague)
        quarters = range(first_quarter(start), first_quarter(TODAY))
        store_prices({quarter: Decimal(8000 + quarter % 4999) / 100 for quarter in quarters})
        self.planned, *_ = [self._with_curves() for _ in range(points // 2)]
        self.priced, *_ = [self._on_the_market() for _ in range(points // 2)]
        settle(TODAY - DAY, now=NOW)
        settle(TODAY.replace(day=1) - DAY, issue=True, now=NOW)
        self.requests = [
            MemberRequest.objects.create(point=self.planned.point, kind="meter_check", asked_by=person, asked_at=NOW)
            for person in self.colleagues
        ]

    def pages(self):
        """Addresses by name: one for each route that a member can open, and more where it shows different things."""
        routes = {
            name: route
            for name, route in all_routes(portal.urls.urlpatterns)
            if not (NOT_PAGES.match(name) or name.startswith(ALLAUTH_PAGES)) and admitted(name) & MEMBER
        }
        return {
            f"{name} {variant}".strip(): self._address(name, routes[name], **values)
            for name in routes
            for variant, values in self._variants().get(name, {"": {}}).items()
        }

    def _variants(self):
        last_year = {"query": f"span=year&date={TODAY.year - 1}-12-31"}
        without_curves = {"": {}, "without curves": {"code": self.priced.point.code}}
        return {
            "point_home": without_curves,
            "contract": without_curves,
            "price": {"": without_curves["without curves"]},
            "request_fixed_price": {"": without_curves["without curves"]},
            "debrief": {"": {"week": LAST_WEEK}},
            "consumption": {
                **{span: {"query": f"span={span}&date={LAST_WEEK - 2 * WEEK}"} for span in ("day", "week", "month")},
                "year": last_year,
            },
            "bonus_period": {
                "week": {"span": "week", "start": LAST_WEEK},
                "month": {"span": "month", "start": TODAY.replace(month=1, day=1)},
                "year": {"span": "year", "start": self.start},
                "year's hours": {"span": "year", "start": self.start, "query": "page=1"},
            },
            "curve_compare": {"": {"query": "with=1"}},
            "curve_status": {"": {"query": "based_on=1"}},
            "curve_past": {"": {"query": f"day={LAST_WEEK}"}},
            "curve_backtest": {"": {"query": "values_wh=" + ",".join(map(str, WEEK_KWH.ravel() * 1000))}},
        }

    def _address(self, name, route, query="", **values):
        objects = {
            "document": Document.objects.issued().filter(contract=self.planned).earliest("month"),
            "contract_by_id": self.planned,
            "member_request": self.requests[0],
        }
        usual = {"code": self.planned.point.code, "week": NEXT_WEEK, "day": LAST_WEEK, "number": 2}
        values = usual | {"pk": objects.get(name, self.colleagues[0]).pk} | values
        path = re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(values[found[1]]), route)
        return f"/{path}?{query}".removesuffix("?")

    def _with_curves(self):
        contract = make_contract(make_point(self.member), self.start, LAST_DAY)
        for number, week in enumerate(Period(monday_of(self.start) + WEEK, NEXT_WEEK + WEEK).weeks()):
            values_wh, confirmed_at = WEEK_KWH.ravel() * (1000 + number % 5), midnight(week.start - WEEK)
            arguments = Reach.ONWARD, values_wh, Curve.Origin.PAGE, confirmed_at
            add_version(contract.point, week.start, *arguments, author=self.person)
        self._read(contract.point)
        return contract

    def _on_the_market(self):
        point = make_point(self.member)
        contract = Contract(point=point, plan_code="pun_hourly", start_date=self.start, last_date=LAST_DAY)
        save_contract(contract)
        set_terms(contract, self.start, {})
        self._read(point)
        return contract

    def _read(self, point):
        """The distributor's readings through last month, and telemetry from then until now."""
        this_month = TODAY.replace(day=1)
        delivered, live = Period(self.start, this_month), Period.through(this_month, TODAY)
        meter(point, delivered, _consumed_kwh(delivered))
        to_come = range(live.hour_count - 24 + NOW.hour, live.hour_count)
        meter(point, live, _consumed_kwh(live), source=Source.TELEMETRY, skip=to_come)


def _consumed_kwh(period):
    return WEEK_KWH.ravel()[period.week_slots()] * np.random.default_rng(1).normal(1, 0.05, period.hour_count)
