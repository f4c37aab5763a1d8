"""A line's stored figures, by name, as the reader's language writes them."""

from decimal import Decimal

from billing.models.settlements import Priced
from curves import wording


def numbers(line: Priced, *names: str) -> dict[str, str]:
    return {name: wording.number(Decimal(line.figures[name])) for name in names}


def prices(line: Priced, *names: str) -> dict[str, str]:
    return {name: wording.price(Decimal(line.figures[name])) for name in names}
