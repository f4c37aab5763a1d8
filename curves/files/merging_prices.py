"""The prices of several sheets, or of the files of a zip, read as one."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from curves import wording
from curves.files.contents import Price
from curves.files.problems import Problems
from curves.rules.clock import quarter_start


def merged_prices(by_file: Iterable[tuple[str, list[Price]]], problems: Problems) -> list[Price]:
    """Quarter-hourly prices replace their hour's. Files that disagree on one interval are at fault."""
    known: dict[tuple[int, int], tuple[Price, str]] = {}
    for name, prices in by_file:
        for price in prices:
            other, other_name = known.setdefault((price.quarter, price.quarters), (price, name))
            if other != price:
                cause = _("%(file)s has another value for %(moment)s. Import them one at a time, the right one last.")
                moment = wording.moment(quarter_start(price.quarter))
                problems.add(name, None, cause % {"file": other_name, "moment": moment})
                break
    return finest([price for price, _name in known.values()])


def finest(prices: list[Price]) -> list[Price]:
    """In order of time, without the price of any hour whose quarter-hours have their own."""
    split_hours = {price.quarter // 4 for price in prices if price.quarters == 1}
    kept = (price for price in prices if price.quarters == 1 or price.quarter // 4 not in split_hours)
    return sorted(kept, key=lambda price: price.quarter)
