"""The two charges of the consortium's agreement that span contracts."""

from collections.abc import Sequence
from decimal import Decimal

from billing.plans.orobie import OrobieTerms, price_month
from billing.plans.pooling import Pooling
from billing.rules.charges import Due, Figures
from billing.rules.facts import Facts
from billing.rules.off_peak import OffPeak, off_peak_figures
from billing.rules.pools import Spend, off_peak_consortium, price_cap
from billing.rules.win_win import win_win
from curves.rules.clock import Period
from curves.rules.terms import Dated

# With Win-Win, these are what the guarantee caps. Bonuses stay outside, or it would take them back.
SUPPLY_CODES = frozenset({"energy", "energy_excess", "fixed_fee"})


def _guaranteed(supplied: Period, terms: Dated[OrobieTerms]) -> list[Period]:
    return [] if terms.on(supplied.last_day).reference_price is None else [supplied]


def _spend(facts: Facts[OrobieTerms], period: Period, so_far: Period) -> Figures:
    terms, series = facts.terms.on(period.last_day), facts.whole(so_far)
    assert terms.reference_price is not None
    priced = (line for month in so_far.months() for line in price_month(facts, month))
    lines = [line for line in priced if isinstance(line, Due) and line.code in SUPPLY_CODES]
    if terms.win_win:
        lines.append(win_win(facts, so_far, terms.win_win))
    return {
        "energy_wh": int(series.energy_wh.sum()),
        "net_cents": sum(line.amount_cents for line in lines),
        "ceiling_eur_mwh": str(terms.reference_price * terms.price_cap_percent / 100),
    }


def _price_cap(terms: OrobieTerms, period: Period, own: Figures, shares: Sequence[Figures]) -> Due:
    def spend(share: Figures) -> Spend:
        return Spend(int(share["energy_wh"]), int(share["net_cents"]), Decimal(share["ceiling_eur_mwh"]))

    return price_cap(period, spend(own), [spend(share) for share in shares])


def _discounted_years(supplied: Period, terms: Dated[OrobieTerms]) -> list[Period]:
    return [year for year in supplied.years() if terms.on(year.last_day).off_peak_discount]


def _off_peak(facts: Facts[OrobieTerms], year: Period, so_far: Period) -> Figures:
    return off_peak_figures(facts, so_far).figures


def _off_peak_consortium(terms: OrobieTerms, year: Period, own: Figures, shares: Sequence[Figures]) -> Due:
    def off_peak(share: Figures) -> OffPeak:
        return OffPeak(**{name: int(energy_wh) for name, energy_wh in share.items()})

    return off_peak_consortium(year, terms.consortium_off_peak_rate, off_peak(own), [off_peak(each) for each in shares])


POOLINGS = (
    Pooling("price_cap", _guaranteed, _spend, _price_cap, by_group=True),
    Pooling("off_peak_consortium", _discounted_years, _off_peak, _off_peak_consortium, on_renewal=True),
)
