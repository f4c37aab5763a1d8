"""The laws that documents cite, by date. They are second-hand, and what staff enter takes precedence."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from billing.rules.taxes import STAMP_DUTY

# The tax agency's codes.
UNDER_DECLARATION = "N3.5"
OUTSIDE_VAT = "N1"


class Cited(NamedTuple):
    subject: str
    start_date: date
    reference: str


BUILT_IN = (
    Cited(UNDER_DECLARATION, date(1973, 1, 1), "art. 8, comma 1, lett. c), DPR 633/1972"),
    Cited(UNDER_DECLARATION, date(2027, 1, 1), "art. 45, comma 1, lett. d), D.Lgs. 10/2026"),
    Cited(OUTSIDE_VAT, date(1973, 1, 1), "art. 15, DPR 633/1972"),
    Cited(OUTSIDE_VAT, date(2027, 1, 1), "art. 29, comma 1, D.Lgs. 10/2026"),
    Cited(STAMP_DUTY, date(2014, 6, 27), "D.M. 17 giugno 2014"),
)


def reference_on(entered: Iterable[Cited], subject: str, day: date) -> str:
    """A day before the first citation takes the first."""
    dated = {each.start_date: each.reference for each in (*BUILT_IN, *entered) if each.subject == subject}
    return dated[max((start for start in dated if start <= day), default=min(dated))]
