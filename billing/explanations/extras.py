from datetime import date

from django.utils.translation import gettext as _

from billing.models.settlements import Priced
from curves import wording


def _maintenance(line: Priced) -> str:
    since = wording.day(date.fromisoformat(line.figures["since"]))
    text = _(
        "Maintenance contract from %(since)s. Months waived at its start: %(waived_months)s. "
        "Days charged: %(days)s of %(days_in_month)s."
    )
    return text % {**line.figures, "since": since}


def _meter_check(line: Priced) -> str:
    days = {
        "requested": wording.day(date.fromisoformat(line.figures["requested"])),
        "day": wording.day(line.start_date),
    }
    return _("The check that you asked for on %(requested)s was made on %(day)s and found no fault.") % days


def _manual(line: Priced) -> str:
    return _("Entered by the supplier.")


EXPLANATIONS = {"maintenance": _maintenance, "meter_check": _meter_check, "manual": _manual}
