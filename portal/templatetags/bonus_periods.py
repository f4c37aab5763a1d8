"""The rows of a table of periods. A template's loop over a year's would take a quarter of the page's time."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from billing.rules.bonuses import Bonus
from curves.wording import euros
from portal.ui.bonuses.sheet import Entry

register = template.Library()
NOTHING = "–"


@register.simple_tag
def period_rows(entries: Iterable[Entry]) -> SafeString:
    return SafeString("\n".join(map(_row, entries)))


def _row(entry: Entry) -> str:
    result = entry.result
    hours = irregularity = programming = regularity = NOTHING
    if result.tally.hours:
        hours, irregularity = str(result.tally.deviating_hours), escape(entry.irregularity)
        programming, regularity = map(_earned, result.bonuses)
    total = f"<strong>{escape(euros(result.earned_cents))}</strong>" if entry.counts else NOTHING
    opening = "<tr>" if entry.counts else '<tr class="muted">'
    return (
        f'{opening}<th scope="row"><a href="{escape(entry.url)}">{escape(entry.name)}</a> {entry.badge}</th> '
        f'<td class="number">{hours}</td> <td class="number wide-only">{programming}</td> '
        f'<td class="number">{irregularity}</td> <td class="number wide-only">{regularity}</td> '
        f'<td class="number">{total}</td></tr>'
    )


def _earned(bonus: Bonus) -> str:
    if not (steps := len(bonus.steps)):
        return NOTHING
    name, missed = (_("No tier"), steps) if bonus.tier is None else (_("Tier") + f" {bonus.tier + 1}", bonus.tier)
    pips = "●" * (steps - missed) + "○" * missed
    amount = escape(euros(bonus.earned_cents))
    return f'{amount} <span class="pips" role="img" aria-label="{escape(name)}">{pips}</span>'
