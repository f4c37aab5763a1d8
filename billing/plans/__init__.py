"""The price plans: a pure module each, behind the interface of `base`."""

from typing import Any

from billing.plans import fuel_indexed, gas_discount, gas_indexed, heat, orobie, orobie_pools, pun_hourly
from billing.plans.base import Plan
from billing.plans.pooling import Pooling

_OFFERED: list[Plan[Any]] = [
    orobie.PLAN,
    pun_hourly.PLAN,
    fuel_indexed.PLAN,
    gas_discount.PLAN,
    gas_indexed.PLAN,
    heat.SINGLE,
    heat.TWO_PART,
    heat.FLAT,
]
PLANS = {plan.code: plan for plan in _OFFERED}
POOLINGS: dict[str, tuple[Pooling[Any], ...]] = {orobie.PLAN.code: orobie_pools.POOLINGS}
