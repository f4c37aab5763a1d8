"""Members, contracts and readings for tests, made through the product's own use cases."""

from datetime import date, datetime
from itertools import count

import numpy as np
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.utils import timezone
from stdnum import luhn

from billing.contracts.editing import save_contract, set_terms
from billing.documents.issue import issue_month, ready_drafts, statements_to_issue
from billing.models import Contract, Supplier
from billing.settlement.settle import settle_all
from curves import codes
from curves.models import Curve, Member, SupplyPoint, User
from curves.planning.submit import add_version
from curves.readings.store import store_readings
from curves.rules.clock import ROME, first_quarter
from curves.rules.in_force import Reach
from curves.rules.readings import Quality, Readings, Source

PASSWORD = "a long test password"
ADDRESS = {"address": "Via dei Test 1", "postcode": "24100", "city": "Bergamo", "province": "BG"}
_serial = count(1)


def rome(text):
    return datetime.fromisoformat(text).replace(tzinfo=ROME)


def vat_number(serial):
    digits = f"{8880000 + serial:07}016"
    return digits + luhn.calc_check_digit(digits)


def flat(kwh):
    return np.full(168, round(kwh * 1000), np.int64)


def make_supplier(**fields):
    defaults = {"name": "Energia Test S.p.A.", "vat_number": vat_number(0), **ADDRESS, **fields}
    return Supplier.objects.update_or_create(pk=1, defaults=defaults)[0]


def make_member(**fields):
    serial = next(_serial)
    defaults = {"code": f"T{serial:04}", "name": f"Officina {serial} S.r.l.", "vat_number": vat_number(serial)}
    return Member.objects.create(**defaults | ADDRESS | fields)


def make_point(member=None, **fields):
    return SupplyPoint.objects.create(member=member or make_member(), **{"code": f"IT888E{next(_serial):08}"} | fields)


def make_contract(point=None, start=date(2025, 1, 1), last=date(2025, 12, 31), typical_kwh=400, fields=None, **terms):
    """PM 1,000 kW, 60 euro/MWh, 1,000 euro a month and a flat typical curve, unless told otherwise."""
    contract = Contract(point=point or make_point(), start_date=start, last_date=last, **fields or {})
    save_contract(contract)
    set_terms(contract, start, {"max_power_kw": 1000, "energy_price": 60, "monthly_fee": 1000} | terms)
    if typical_kwh is not None:
        add_version(contract.point, start, Reach.TYPICAL, flat(typical_kwh), Curve.Origin.BOOK, timezone.now())
    return contract


def make_person(member=None, *, enrolled=True, **fields):
    """Staff get the second factor that they need, unless they are not to be enrolled yet."""
    serial = next(_serial)
    defaults = {"email": f"person{serial}@example.com", "name": f"Person {serial}", "member": member}
    person = User.objects.create_user(password=PASSWORD, **defaults | fields)
    if person.is_staff and enrolled:
        TOTP.activate(person, generate_totp_secret())
    return person


def give_code(person):
    codes.authorise(person, timezone.now())
    codes.issue_code(person)
    return codes.collect_code(person)


def meter(point, period, hourly_kwh=400, *, source=Source.DISTRIBUTOR, quality=Quality.MEASURED, at=None, skip=()):
    """Store quarter-hours for a period: as history, or as arriving `at` a moment. `skip` lists hours to leave out."""
    hourly_wh = np.round(np.broadcast_to(hourly_kwh, period.hour_count) * 1000).astype(np.int64)
    hours = np.setdiff1d(np.arange(period.hour_count), list(skip))
    quality = np.broadcast_to(quality, period.hour_count)[hours]
    spread = Readings.of(first_quarter(period.start) + 4 * hours, hourly_wh[hours], quality=quality, by_hour=True)
    readings = Readings.of(spread.quarter, spread.energy_wh, quality=spread.quality)
    return store_readings(point, readings, source, at or timezone.now(), as_history=at is None)


def settle(through, *, issue=False, now=None):
    now = now or timezone.now()
    settle_all(through, now)
    if issue:
        if not Supplier.objects.exists():
            make_supplier()
        for member_id, month in statements_to_issue(ready_drafts(through)):
            issue_month(member_id, month, now, among=ready_drafts(through))
