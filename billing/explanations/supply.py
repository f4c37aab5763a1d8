from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.models.settlements import Priced
from curves import wording


def _excess(line: Priced) -> str:
    hours = line.figures["hours_above"]
    text = ngettext("%(count)s hour above %(limit)s.", "%(count)s hours above %(limit)s.", hours)
    return text % {"count": wording.number(hours), "limit": wording.kwh(line.figures["limit_wh"])}


def _fee(line: Priced) -> str:
    if line.figures["days"] == line.figures["days_in_month"]:
        return ""
    return _("Days supplied: %(days)s of %(days_in_month)s.") % dict(line.figures)


EXPLANATIONS = {"energy_excess": _excess, "fixed_fee": _fee}
