"""The loyalty bonus, on all the energy of a window that may span several contracts."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from billing.rules.charges import Due, Unit
from billing.rules.facts import Facts
from billing.rules.terms import Amount
from curves.rules.clock import Period
from curves.rules.units import to_mwh

_LATEST_DAY = date(2099, 12, 31)


class Window(BaseModel, frozen=True, extra="forbid", serialize_by_alias=True):
    first_day: date = Field(alias="from")
    last_day: date = Field(alias="to", le=_LATEST_DAY)
    earlier_mwh: Amount = Decimal(0)
    """Supplied within the window, but before the point's first contract here."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last_day < self.first_day:
            raise ValueError("a window cannot end before it starts")
        return self

    @property
    def period(self) -> Period:
        return Period.through(self.first_day, self.last_day)


def _distinct(windows: tuple[Window, ...]) -> tuple[Window, ...]:
    if len({window.first_day for window in windows}) < len(windows):
        raise ValueError("two windows cannot start on the same day")
    return windows


Windows = Annotated[tuple[Window, ...], AfterValidator(_distinct)]


def loyalty(facts: Facts[Any], period: Period, window: Window, rate_eur_mwh: Decimal) -> Due:
    """What the window has earned by the end of the period. Raises `Lacking`."""
    elapsed = window.period & Period(date.min, period.end)
    supplied = [part for days in (*facts.other_contracts, facts.supplied) if (part := days & elapsed)]
    metered_wh = sum(int(facts.whole(part).energy_wh.sum()) for part in supplied)
    figures: dict[str, str | int] = {
        "from": window.first_day.isoformat(),
        "to": window.last_day.isoformat(),
        "metered_wh": metered_wh,
        "earlier_mwh": str(window.earlier_mwh),
    }
    energy_mwh = to_mwh(metered_wh) + window.earlier_mwh
    return Due("loyalty", elapsed, energy_mwh, Unit.MWH, -rate_eur_mwh, window.first_day.isoformat(), figures)
