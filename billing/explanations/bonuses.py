from collections.abc import Callable
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.models.settlements import Priced
from billing.rules.bonuses import Span
from curves import wording
from curves.rules.units import to_mwh
from curves.wording import percent


def _programming(line: Priced) -> str:
    hours = int(Decimal(line.figures["measure"]))
    measured = ngettext("%(count)s deviating hour", "%(count)s deviating hours", hours)
    return _bonus(line, measured % {"count": wording.number(hours)}, wording.number)


def _regularity(line: Priced) -> str:
    if "measure" not in line.figures:
        return _("Energy was drawn with none planned.")
    measured = _("Irregularity %(percent)s") % {"percent": wording.irregularity(Decimal(line.figures["measure"]))}
    return _bonus(line, measured, percent)


def _bonus(line: Priced, measured: str, show_limit: Callable[[Decimal], str]) -> str:
    figures = line.figures
    if "up_to" in figures:
        limit = show_limit(round(Decimal(figures["up_to"]), 2))
        tier = _("%(measured)s: tier up to %(limit)s.") % {"measured": measured, "limit": limit}
    else:
        tier = _("%(measured)s: no tier reached.") % {"measured": measured}
    if not figures["carried_wh"]:
        return tier
    parts = {name: wording.number(to_mwh(figures[f"{name}_wh"])) for name in ("own", "carried")}
    base = _("Base: %(own)s MWh of the period and %(carried)s MWh carried over.") % parts
    return f"{tier} {base}"


EXPLANATIONS = {
    f"{bonus}_{span}": explain
    for bonus, explain in (("programming", _programming), ("regularity", _regularity))
    for span in Span
}
