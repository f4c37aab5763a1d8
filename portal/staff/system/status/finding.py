from enum import StrEnum
from typing import NamedTuple


class Level(StrEnum):
    WELL = "well"
    WARNING = "warning"
    FAULT = "fault"


class Finding(NamedTuple):
    level: Level
    fact: str
    remedy: str = ""
    link: str = ""
