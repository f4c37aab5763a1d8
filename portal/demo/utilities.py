"""Contracts on the plans without curves, and the totals, indices and prices that arrive for them as months end."""

from collections.abc import Sequence
from datetime import date, datetime

from django.db import transaction
from django.db.models import Max
from django.forms import model_to_dict

from billing.contracts.editing import save_contract, set_terms
from billing.market.indices import read_indices, set_indices
from billing.market.prices import store_prices
from billing.models import Contract, PriceDay
from billing.plans import PLANS
from curves.models import Member, SupplyPoint
from curves.models.members import ADDRESS
from curves.readings.totals import store_totals
from curves.rules.clock import DAY, WEEK, Period, add_months, local_date, monday_of
from portal.demo import market
from portal.demo.sites import OWNER, SITES, Site
from portal.demo.story import Story

# The formulas look this far behind a contract's start.
INDEX_HISTORY_MONTHS = 24


def billed_here(story: Story) -> Period:
    """The running contract. The one before counts as billed elsewhere, to keep the first run short."""
    return story.contracts(OWNER)[-1]


def overrun_date(story: Story) -> date:
    return monday_of(add_months(billed_here(story).start, 1) + 2 * WEEK) + DAY


def sign_contracts(member: Member, sites: Sequence[Site], story: Story, signed_at: datetime) -> None:
    for site in sites:
        point = SupplyPoint.objects.create(
            code=site.code,
            member=member,
            name=site.name,
            commodity=PLANS[site.plan_code].commodity,
            meter=site.meter,
            **model_to_dict(member, ADDRESS),
        )
        for period in story.contracts(OWNER):
            contract = Contract(
                point=point,
                plan_code=site.plan_code,
                start_date=period.start,
                last_date=period.last_day,
                billed_through=None if period == billed_here(story) else period.last_day,
                entered_at=signed_at,
            )
            contract.full_clean()
            save_contract(contract)
            set_terms(contract, period.start, site.terms)


def report(story: Story, now: datetime) -> None:
    """Whatever has fallen due. What a visitor has entered meanwhile stays."""
    if not (points := SupplyPoint.objects.in_bulk([site.code for site in SITES], field_name="code")):
        return
    ended = Period(story.supplied(OWNER).start, local_date(now).replace(day=1)) & story.supplied(OWNER)
    with transaction.atomic():
        _publish_indices(Period(add_months(ended.start, -INDEX_HISTORY_MONTHS), ended.end))
        _publish_prices(ended)
        for site in SITES:
            if point := points.get(site.code):
                _publish_totals(point, site, story, ended, now)


def _publish_indices(months: Period) -> None:
    known = read_indices().values
    generated = (item for month in months.months() for item in market.indices_of(month.start).items())
    if news := {key: value for key, value in generated if key not in known}:
        set_indices(news)


def _publish_prices(ended: Period) -> None:
    priced = set(PriceDay.objects.values_list("date", flat=True))
    unpriced = (Period.day_of(day) for day in ended.days() if day not in priced)
    store_prices({quarter: price for day in unpriced for quarter, price in market.pun_of(day).items()})


def _publish_totals(point: SupplyPoint, site: Site, story: Story, ended: Period, now: datetime) -> None:
    last_date = point.totals.aggregate(last=Max("last_date", default=ended.start - DAY))["last"]
    for month in Period(last_date + DAY, ended.end).months():
        if (published_at := story.published_at(OWNER, month)) <= now:
            store_totals(point, site.totals(month, overrun_date(story)), published_at)
