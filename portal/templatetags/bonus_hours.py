"""The rows of a table of hours. A template's loop over them would take half of the page's time."""

from html import escape

from django import template
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from curves.rules.units import to_kwh
from curves.wording import number
from portal.member.bonuses.hours import Hour

register = template.Library()


@register.simple_tag
def hour_rows(hours: list[Hour], consumption_url: str) -> SafeString:
    return SafeString("\n".join(f"<tr>{_heading(hour, consumption_url)}{_figures(hour)}</tr>" for hour in hours))


def _heading(hour: Hour, consumption_url: str) -> str:
    start_at = hour.start_at
    url = f"{consumption_url}?span=day&date={start_at.date()}"
    name = f"{WEEKDAYS_ABBR[start_at.weekday()]} {start_at:%d/%m %H:%M}"
    zone = f" {start_at.tzname()}" if hour.clock_repeats else ""
    badge = ' <span class="badge">' + escape(_("Estimated")) + "</span>" if hour.estimated else ""
    return f'<th scope="row"><a href="{escape(url)}">{escape(name)}{zone}</a>{badge}</th> '


def _figures(hour: Hour) -> str:
    energies_wh = hour.plan_wh, hour.lowest_wh, hour.highest_wh, hour.tested_wh, hour.deviation_wh
    plan, lowest, highest, tested, off = (number(to_kwh(energy_wh), hour.places) for energy_wh in energies_wh)
    state = mark = ""
    if hour.deviates:
        arrow, label = ("▲", _("Above tolerance")) if hour.deviation_wh > 0 else ("▼", _("Below tolerance"))
        state, mark = " deviates", f' <span role="img" aria-label="{escape(label)}">{arrow}</span>'
    return (
        f'<td class="number">{plan}</td> <td class="number muted">{lowest} – {highest}</td> '
        f'<td class="number">{tested}</td> <td class="number{state}">{off}{mark}</td> '
    )
