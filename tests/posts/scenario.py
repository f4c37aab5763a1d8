from collections.abc import Callable
from dataclasses import dataclass, field

from django.apps import apps

from curves.rules.clock import WEEK, Period
from tests.builders import make_contract, meter
from tests.member_pages import LAST_DAY, LAST_WEEK, TODAY


@dataclass(frozen=True)
class Scenario:
    """One use of a form. A typed value may be a function of the site, and bytes are a file's content."""

    route: str
    typed: dict = field(default_factory=dict)
    otherwise: dict = field(default_factory=dict)
    """What is typed differently in a second tab, which has gone stale by the time it is sent."""
    who: str = "staff"
    about: Callable | None = None
    """Gives the route's object, from the site. In the admin it is the model's first row unless this says otherwise."""
    page: str = ""
    """The route that shows the form, if it is another."""
    query: str = ""
    review: dict | None = None
    """What is typed into the form that answers the first, where a page has a review of its own."""
    after: "Scenario | None" = None
    """Carried out first."""
    given: Callable | None = None
    """Adds to the site what no form can."""
    passing: str = ""
    """Tables that sending again may change without harm, such as the person's own draft."""
    adds: bool = False
    """The second tab rightly adds a second thing, and must leave the first as it is."""
    no_ticket: str = ""
    """Why the form is safe without one."""


def admin(route, typed=None, otherwise=None, **options):
    return Scenario(f"admin:{route}", typed or {}, otherwise or {}, **options)


def member(route, typed=None, otherwise=None, **options):
    return Scenario(route, typed or {}, otherwise or {}, **{"who": "member"} | options)


def newest(model):
    return lambda _site: apps.get_model(model).objects.latest("pk")


def planned_point(site):
    return site.customer.planned.point


def point_with_a_gap(_site):
    """The newest point then lacks last week's first four days, from 02:00 on Monday."""
    contract = make_contract(start=LAST_WEEK - 4 * WEEK, last=LAST_DAY)
    period = Period(contract.start_date, TODAY)
    meter(contract.point, period, skip=range(4 * 168 + 2, 4 * 168 + 100))


def colleague(site):
    return site.customer.colleagues[0]


def personal_code(site):
    return site.code


REASON = {"reason": "Agreed by telephone"}
PDF = b"%PDF-1.7"
