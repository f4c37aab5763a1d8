"""The commercial terms that plans share. A plan's own module adds its prices."""

import re
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, BaseModel, Field, ValidationInfo, field_validator

from billing.rules.rates import CLASS_PATTERN
from curves.rules.terms import CurveTerms, Percent

Amount = Annotated[Decimal, Field(ge=0, lt=10**9, decimal_places=8)]


class Terms(BaseModel, frozen=True, extra="forbid"):
    not_renewed: ClassVar[tuple[str, ...]] = ()
    """The terms that go back to their default in a renewal."""
    kept: ClassVar[tuple[str, ...]] = ()
    """The terms whose default follows the voltage. Once stored, they change only when someone says so."""

    vat_percent: Percent = Decimal(22)
    vat_follows: Literal["vat_standard", "vat_reduced"] | None = None
    """The dated VAT table whose rate replaces `vat_percent`."""
    payment_days: Annotated[int, Field(ge=0, le=365)] = 30
    invoice_months: Literal[1, 2] = 1
    intent_protocol: str = ""
    """Storing it enters the member's declaration of intent, for the year of `intent_date`."""
    intent_date: date | None = Field(default=None, validate_default=True)
    excise_exempt: bool = False
    excise_exempt_percent: Percent = Decimal(0)
    """The share of a month's energy that is taken off before the excise steps and their month limits."""
    rate_class: Annotated[str, Field(pattern=CLASS_PATTERN), AfterValidator(str.upper)] = ""
    """Picks that class's rates, where the tables have any."""
    voltage: Literal["LV", "MV", "HV"] | None = None
    billed_power_kw: Annotated[Decimal, Field(gt=0, le=1_000_000, decimal_places=3)] | None = None
    """What rates per kW apply to. Without it, the distributor's stated maximum, or else the highest quarter-hour."""

    @field_validator("vat_percent")
    @classmethod
    def _is_not_zero(cls, percent: Decimal) -> Decimal:
        if not percent:
            raise ValueError("to bill without VAT, keep the usual rate and enter the declaration of intent")
        return percent

    @field_validator("intent_protocol")
    @classmethod
    def _is_protocol(cls, protocol: str) -> str:
        if protocol and not re.fullmatch("[0-9]{17}-[0-9]{6}", protocol):
            raise ValueError("a protocol number has 17 digits, a dash and 6 digits")
        return protocol

    @field_validator("intent_date")
    @classmethod
    def _dates_the_declaration(cls, day: date | None, info: ValidationInfo) -> date | None:
        if info.data.get("intent_protocol") and day is None:
            raise ValueError("a declaration of intent needs its date")
        return day


class Tier(BaseModel, frozen=True, extra="forbid"):
    up_to: Amount
    """Deviating hours, or irregularity in per cent. The limit itself is included."""
    rate: Amount
    """Euro per MWh."""


def _best_first(tiers: tuple[Tier, ...]) -> tuple[Tier, ...]:
    if any(better.up_to >= worse.up_to or better.rate < worse.rate for better, worse in pairwise(tiers)):
        raise ValueError("tiers go from the lowest limit and highest rate to the highest limit and lowest rate")
    return tiers


Tiers = Annotated[tuple[Tier, ...], AfterValidator(_best_first)]


def _tiers(rates: dict[int, str]) -> Tiers:
    return tuple(Tier(up_to=Decimal(limit), rate=Decimal(rate)) for limit, rate in rates.items())


class BonusTerms(Terms, CurveTerms, frozen=True, extra="forbid"):
    """Those of a plan with weekly curves."""

    not_renewed: ClassVar[tuple[str, ...]] = ("startup_months", "startup_forfeited")

    startup_months: Annotated[int, Field(ge=0, le=12)] = 0
    startup_forfeited: bool = False
    programming_week: Tiers = _tiers({2: "0.52", 4: "0.26", 6: "0.13"})
    programming_month: Tiers = _tiers({8: "0.31", 17: "0.15", 25: "0.08"})
    programming_year: Tiers = _tiers({100: "0.21", 200: "0.10", 300: "0.05"})
    regularity_week: Tiers = _tiers({5: "0.77", 10: "0.52", 15: "0.26"})
    regularity_month: Tiers = _tiers({5: "0.46", 10: "0.31", 15: "0.15"})
    regularity_year: Tiers = _tiers({5: "0.31", 10: "0.21", 15: "0.10"})
