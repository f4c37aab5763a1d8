"""Asking for the meter to be checked."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.contracts.extras import save_meter_check
from billing.models import MeterCheck
from curves.models import User
from curves.rules.clock import local_date
from portal.models import MemberRequest
from portal.requests.base import Details, Kind


class MeterCheckRequest(Kind):
    name = "meter_check"
    title = _("Meter check")
    intro = _("If the readings look wrong, ask for a check. If no fault is found, its cost is recharged to you.")
    permission = "billing.add_metercheck"
    undo = _("This cannot be undone. Nothing is billed until you record the check's outcome and its cost.")

    def summary(self, asked: MemberRequest) -> str:
        return gettext("Check the meter. The cost is recharged if no fault is found.")

    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        check = MeterCheck(point=asked.point, requested_date=local_date(asked.asked_at))
        save_meter_check(check, now)
        return {"meter_check": check.pk}
