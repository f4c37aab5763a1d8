"""The items of the rate tables that a bill usually has."""

from collections.abc import Collection

_BY_COMMODITY = {
    "electricity": ("network", "dispatching", "capacity", "system", "reactive", "reactive_fed", "excise"),
    "gas": ("transport", "storage", "distribution_fixed", "metering", "system", "excise", "regional_surcharge"),
    "heat": (),
}
_NEED_INTERVAL_METER = ("reactive", "reactive_fed")


def usual_items(
    commodity: str, included: Collection[str], *, has_interval_meter: bool = True, pays_excise: bool = True
) -> list[str]:
    """Less what the plan's price includes, and what could not be billed to such a contract anyway."""
    never_billed = {
        *included,
        *(() if has_interval_meter else _NEED_INTERVAL_METER),
        *(() if pays_excise else ("excise",)),
    }
    return [code for code in _BY_COMMODITY[commodity] if code not in never_billed]
