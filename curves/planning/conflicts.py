"""Noticing that a week's curve changed while someone was working on it."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from curves import wording
from curves.models import Curve, SupplyPoint
from curves.planning.plan import WeekPlan
from curves.rules.clock import Ints


@dataclass(frozen=True)
class Conflict:
    current: Curve
    before_wh: Ints
    """The version that the work was based on."""

    @property
    def slots(self) -> Ints:
        return np.flatnonzero(self.before_wh != self.current.values_wh)

    @property
    def headline(self) -> str:
        return _("Version %(number)s was confirmed after you started: %(author)s, %(moment)s.") % {
            "number": self.current.number,
            "author": self.current.author or self.current.get_origin_display(),
            "moment": wording.moment(self.current.confirmed_at),
        }


def conflict_since(point: SupplyPoint, plan: WeekPlan, based_on: int | None) -> Conflict | None:
    """None if version `based_on` is still the one in force, or no base is named."""
    if based_on is None or plan.curve is None or plan.curve.number == based_on:
        return None
    base = point.curves.filter(number=based_on).first()
    return Conflict(plan.curve, base.values_wh if base else np.zeros_like(plan.curve.values_wh))
