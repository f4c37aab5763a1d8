"""The consortium's off-peak test, from the same shares on which its discount is settled."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

from billing.models import Share
from billing.rules.money import rounded
from billing.rules.off_peak import OffPeak


@dataclass(frozen=True)
class Standing:
    through_date: date
    contracts: int
    waiting: int
    """Contracts whose figures cannot be worked out yet, and are not in the sum."""
    actual_percent: Decimal
    typical_percent: Decimal
    points_above: Decimal


def standings() -> list[Standing]:
    """One for each pool of contracts that are tested together, latest first."""
    shares = Share.objects.filter(pool__key__contains=" off_peak_consortium ", contract__isnull=False)
    found = []
    for _pool, pooled in groupby(shares.order_by("pool_id"), lambda share: share.pool_id):
        taking_part = [share for share in pooled if share.figures != {}]
        if known := [share for share in taking_part if share.figures]:
            total = sum((OffPeak(**share.figures) for share in known if share.figures), OffPeak())
            percents = (rounded(each, 2) for each in (total.actual_percent, total.typical_percent, total.points_above))
            through_date = max(share.through_date for share in known)
            found.append(Standing(through_date, len(known), len(taking_part) - len(known), *percents))
    return sorted(found, key=lambda standing: standing.through_date, reverse=True)
