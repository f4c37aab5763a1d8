"""Readings as they arrive, the order of their sources, and the one series that they amount to."""

from curves.rules.readings.precedence import resolve
from curves.rules.readings.series import NEVER, Series
from curves.rules.readings.values import (
    MAX_QUARTER_WH,
    NO_VALUE,
    ORIGINAL,
    Gap,
    Quality,
    Readings,
    Record,
    Source,
    strength,
)

__all__ = [
    "MAX_QUARTER_WH",
    "NEVER",
    "NO_VALUE",
    "ORIGINAL",
    "Gap",
    "Quality",
    "Readings",
    "Record",
    "Series",
    "Source",
    "resolve",
    "strength",
]
