from datetime import datetime

from django import template

from billing.flags import Flag, flags_of
from billing.models import Contract
from billing.settlement.facts import facts_of
from curves.rules.clock import DAY, local_date

register = template.Library()


@register.simple_tag
def raised_flags(contract: Contract, now: datetime) -> list[Flag]:
    """On the months that have ended."""
    through = local_date(now).replace(day=1) - DAY
    if through < contract.start_date:
        return []
    return [flag for flag in flags_of(contract, facts_of(contract, through), contract.period) if flag.raised]
