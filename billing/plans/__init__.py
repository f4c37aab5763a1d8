"""The price plans: a pure module each, behind the interface of `base`."""

from typing import Any

from billing.plans import orobie, orobie_pools
from billing.plans.base import Plan
from billing.plans.pooling import Pooling

PLANS: dict[str, Plan[Any]] = {plan.code: plan for plan in [orobie.PLAN]}
POOLINGS: dict[str, tuple[Pooling[Any], ...]] = {orobie.PLAN.code: orobie_pools.POOLINGS}
