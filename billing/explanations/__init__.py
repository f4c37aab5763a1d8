"""How each kind of line came about, in a sentence or two with its real numbers. Paper and screen both use these."""

from collections.abc import Callable

from billing.explanations import bonuses, energy, extras, gas, pools, rates, supply, true_ups
from billing.models.settlements import Priced

EXPLANATIONS: dict[str, Callable[[Priced], str]] = {
    **supply.EXPLANATIONS,
    **energy.EXPLANATIONS,
    **gas.EXPLANATIONS,
    **bonuses.EXPLANATIONS,
    **extras.EXPLANATIONS,
    **true_ups.EXPLANATIONS,
    **pools.EXPLANATIONS,
    **rates.EXPLANATIONS,
}


def explain(line: Priced) -> str:
    """Empty where quantity times price says it all. A line that takes another back whole has nothing to explain."""
    return EXPLANATIONS[line.code](line) if line.quantity and line.code in EXPLANATIONS else ""
