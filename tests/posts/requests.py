"""What members ask for, and how staff answer."""

from datetime import date

from curves.rules.clock import Period
from tests.builders import meter
from tests.posts.scenario import REASON, admin, member, newest, planned_point

REQUEST = newest("portal.MemberRequest")
MESSAGE = {"message": "Please look into this"}


def priced_point(site):
    return site.customer.priced.point


def break_down(site):
    """Hour 491865 is 10:00 on that day."""
    meter(planned_point(site), Period(date(2026, 2, 10), date(2026, 2, 11)), 0)


MAINTENANCE = member("request_maintenance", MESSAGE, about=priced_point)
QUOTE = admin(
    "portal_memberrequest_quote",
    {"start_date": "2026-03-01", "monthly_fee_eur": 20, "open_until": "2026-02-25T12:00"},
    {"monthly_fee_eur": 30},
    about=REQUEST,
    after=MAINTENANCE,
)

SCENARIOS = [
    member("request_breakdown", MESSAGE | {"c491865": "on"}, given=break_down),
    member("request_meter_check", MESSAGE, about=priced_point),
    member("request_fixed_price", MESSAGE, about=priced_point),
    MAINTENANCE,
    QUOTE,
    member("accept_quote", page="member_request", about=REQUEST, after=QUOTE),
    member("withdraw_request", page="member_request", about=REQUEST),
    admin("portal_memberrequest_withdraw_quote", REASON, about=REQUEST, after=QUOTE),
    admin("portal_memberrequest_accept"),
    admin("portal_memberrequest_decline", REASON, {"reason": "Checked already"}),
]
