"""JSON in and out. No number passes through a binary float, and every time is Italian, with its offset."""

import json
import re
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser
from ninja.renderers import JSONRenderer
from ninja.responses import NinjaJSONEncoder
from pydantic import BeforeValidator, Field, WithJsonSchema

from curves.refusals import Refusal
from curves.rules.clock import ROME, Period
from portal.converters import DateConverter

# Wider than any float's. Turning 1e999999999 into an integer would take minutes.
MAX_EXPONENT = 400


def _day(text: str) -> date:
    """Pydantic alone would also take a Unix time, or a year on which the clock's arithmetic overflows."""
    try:
        if re.fullmatch(DateConverter.regex, text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise ValueError(_("Give a day of the calendar from 1900 to 2099, written like 2025-03-31."))


Day = Annotated[date, BeforeValidator(_day), Field(examples=["2025-03-10"])]
Exact = Annotated[Decimal, WithJsonSchema({"type": "string", "format": "decimal", "examples": ["12.5"]})]


def bounded_period(first_day: date, last_day: date, max_days: int) -> Period:
    period = Period.through(first_day, last_day)
    if not period:
        raise Refusal(_("The last day cannot be before the first."))
    if period.day_count > max_days:
        raise Refusal(_("Ask for at most %(count)s days at a time.") % {"count": max_days})
    return period


class ExactParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, parse_float=_decimal, parse_constant=_decimal)


def _decimal(text: str) -> Decimal:
    number = Decimal(text)
    if not number.is_finite() or abs(number.adjusted()) > MAX_EXPONENT:
        raise ValueError(_("A number is out of range."))
    return number


class _Encoder(NinjaJSONEncoder):
    def default(self, o: Any) -> Any:
        if isinstance(o, Decimal):
            return f"{o:f}"
        if isinstance(o, datetime):
            return o.astimezone(ROME).isoformat(timespec="seconds")
        return super().default(o)


class ExactRenderer(JSONRenderer):
    encoder_class = _Encoder
