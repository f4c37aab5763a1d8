"""The options that answer what a plain table cannot say of itself."""

from argparse import ArgumentParser
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from curves.files.contents import Answers


def add_file_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("for a plain table that can be read in more than one way")
    group.add_argument("--stamps", choices=["start", "end"], help="which end of its interval a time marks")
    group.add_argument("--unit", type=str.lower, help="the unit of the values, such as kwh, kw, wh or mwh")
    group.add_argument("--column", metavar="NAME", help="the heading of the column that holds the values")
    group.add_argument("--timezone", metavar="ZONE", help="the clock of times with no offset (default: Europe/Rome)")
    group.add_argument("--decimal", choices=[",", "."], metavar=",|.", help="the decimal mark")
    group.add_argument("--dates", choices=["dmy", "mdy"], help="whether the day or the month comes first")
    group.add_argument("--minutes", type=int, metavar="N", help="an interval's length, where too few rows show it")
    group.add_argument(
        "--values", choices=["interval", "register"], help="each interval's own value, or the meter's running total"
    )
    group.add_argument(
        "--repeat", choices=["in-order", "last"], help="where a day's row has the hour that repeats in October"
    )


def answers_from(options: Mapping[str, Any]) -> Answers:
    return Answers(**{field.name: options.get(field.name) for field in fields(Answers)})
