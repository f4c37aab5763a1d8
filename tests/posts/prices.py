"""Rates, indices, calendars and profiles."""

from datetime import date

from billing.models import Rate
from tests.posts.scenario import admin, newest

RATE = {"code": "system", "basis": "energy", "plans": ["orobie"], "value": "0.01", "start_date": "2026-03-01"}
RATES = b"item,name,value,unit,from,plans\nsystem,Levy,0.01,energy,2026-03-01,orobie\n"
PROFILE = "\n".join(["start,kWh", *(f"2026-03-02T{hour:02}:00+01:00,1" for hour in range(24))]).encode()
ADD_RATE = admin("billing_rate_add", RATE, {"value": "0.02"})
INAPPLICABLE = {"plan_code": "orobie", "code": "system", "reason": "The distributor bills it"}
NEW_CALENDAR = admin("billing_calendar_new", {"name": "Nights"})
CALENDAR = newest("billing.Calendar")

SCENARIOS = [
    ADD_RATE,
    admin("billing_rate_change", {"value": "0.02"}, {"value": "0.03"}, about=newest("billing.Rate"), after=ADD_RATE),
    admin("billing_rate_delete", {"post": "yes"}, about=newest("billing.Rate")),
    admin("billing_rate_import", {"file": RATES}, {"file": RATES.replace(b"0.01", b"0.02")}),
    admin(
        "billing_rate_in_force",
        {"start_date": "2026-04-01", "value_9000": "0.02"},
        {"start_date": "2026-05-01"},
        query="?day=2026-03-01",
        given=lambda _site: Rate.objects.create(pk=9000, **RATE | {"start_date": date(2026, 3, 1)}),
    ),
    admin("billing_inapplicableitem_state", INAPPLICABLE, {"reason": "Another reason"}),
    admin("billing_inapplicableitem_delete", {"post": "yes"}),
    admin("billing_indexvalue_enter", {"name": "brent", "month": "2026-01-01", "value": 80}, {"value": 81}),
    admin(
        "billing_indexvalue_import",
        {"file": b"index,month,value\nbrent,2026-01,80\n"},
        {"file": b"index,month,value\nbrent,2026-01,81\n"},
    ),
    admin("billing_indexvalue_remove"),
    admin("billing_calendar_holidays", {"since": "2027-01-01", "days": "1/1, 4/10"}, {"days": "1/1"}),
    NEW_CALENDAR,
    admin("billing_calendar_bands", {"band_0_0": "F1"}, {"band_0_1": "F1"}, about=CALENDAR, after=NEW_CALENDAR),
    admin(
        "billing_calendar_assign",
        {"contract": lambda site: site.customer.priced.pk, "calendar": lambda site: CALENDAR(site).pk},
        {"calendar": ""},
    ),
    admin("billing_peakhours_import", {"file": b"start\n2026-03-02 17:00"}, {"file": b"start\n2026-03-02 18:00"}),
    admin("billing_lightingprofile_load", {"name": "lamps", "file": PROFILE}, {"file": PROFILE.replace(b",1", b",2")}),
]
