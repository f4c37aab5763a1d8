"""The price plans: a pure module each, behind the interface of `base`."""

from typing import Any

from billing.plans import orobie
from billing.plans.base import Plan

PLANS: dict[str, Plan[Any]] = {plan.code: plan for plan in [orobie.PLAN]}
