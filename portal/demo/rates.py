"""An example table of rates and taxes for each plan, and the demo's energy-intensive member and its exporter."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.contracts.declarations import enter_declaration
from billing.models import PeakHours, Rate
from billing.plans import PLANS
from billing.rules.rates import Basis
from curves.models import Member
from curves.rules.clock import DAY, Period, add_months, quarter_of
from portal.demo.factories import Factory
from portal.demo.story import at

NOTE = "Esempio da verificare / Example, to be checked"
ENERGY_INTENSIVE, EXPORTER = 3, 4
REDUCED_CLASS = "VAL1"
POWER, GAS, HEAT = (
    sorted(code for code, plan in PLANS.items() if plan.commodity == commodity)
    for commodity in ("electricity", "gas", "heat")
)
_OTHER_POWER = [code for code in POWER if code != "orobie"]
_QUARTERLY = "system"
_PEAK_MONTHS, _PEAK_CLOCK_HOURS = (1, 2, 6, 7, 12), range(16, 20)
_EXAMPLES: list[tuple[list[str], str, str, Basis, str, dict[str, Any]]] = [
    (_OTHER_POWER, "network", "Trasporto, quota fissa", Basis.POINT, "27.60", {}),
    (_OTHER_POWER, "network", "Trasporto, quota potenza", Basis.POWER, "33.20", {}),
    (_OTHER_POWER, "network", "Trasporto, quota energia", Basis.ENERGY, "0.0098", {}),
    (_OTHER_POWER, "dispatching", "Dispacciamento", Basis.ENERGY, "0.0089", {"losses_percent": 10}),
    (_OTHER_POWER, "capacity", "Capacità", Basis.ENERGY, "0.0064", {"losses_percent": 10}),
    (["orobie"], "capacity", "Capacità, ore di picco", Basis.ENERGY, "0.0485", {"hours": "peak"}),
    (["orobie"], "capacity", "Capacità, altre ore", Basis.ENERGY, "0.0031", {"hours": "other"}),
    (["orobie"], "system", "Oneri di sistema, quota potenza", Basis.POWER, "18.60", {"voltage": "MV"}),
    (POWER, "system", "ASOS", Basis.ENERGY, "0.0382", {}),
    (POWER, "system", "ASOS", Basis.ENERGY, "0.0026", {"rate_class": REDUCED_CLASS}),
    (POWER, "system", "ARIM", Basis.ENERGY, "0.0030", {}),
    (POWER, "reactive", "Energia reattiva", Basis.REACTIVE, "0.0046", {"above": 33, "up_to": 75}),
    (POWER, "reactive", "Energia reattiva", Basis.REACTIVE, "0.0061", {"above": 75}),
    (POWER, "reactive_fed", "Energia reattiva immessa", Basis.REACTIVE, "0.0014", {}),
    (POWER, "excise", "Accisa", Basis.ENERGY, "0.0125", {"up_to": 200_000}),
    (POWER, "excise", "Accisa", Basis.ENERGY, "0.0075", {"above": 200_000, "month_up_to": 1_200_000}),
    (POWER, "excise", "Accisa", Basis.FLAT, "4820", {"month_above": 1_200_000}),
    (["gas_discount"], "transport", "Trasporto", Basis.VOLUME, "0.0385", {}),
    (["gas_discount"], "storage", "Stoccaggio", Basis.VOLUME, "0.0102", {}),
    (GAS, "distribution_fixed", "Distribuzione, quota fissa", Basis.POINT, "480", {}),
    (GAS, "metering", "Misura", Basis.POINT, "96", {}),
    (GAS, "system", "Oneri di sistema del gas", Basis.VOLUME, "0.0215", {}),
    (GAS, "excise", "Accisa sul gas", Basis.VOLUME, "0.012498", {}),
    (GAS, "regional_surcharge", "Addizionale regionale", Basis.VOLUME, "0.0062", {}),
    (HEAT, "metering", "Misura del calore", Basis.POINT, "60", {}),
    (sorted(PLANS), "vat_standard", "", Basis.PERCENT, "22", {}),
    (sorted(PLANS), "vat_reduced", "", Basis.PERCENT, "10", {}),
]


def enter_examples(today: date) -> None:
    """System charges end with the quarter, so that there is something to renew, and then serve as estimates."""
    since = date(today.year - 3, 1, 1)
    quarter_end = add_months(today.replace(day=1), 3 - (today.month - 1) % 3) - DAY
    quarterly = {"last_date": quarter_end, "serves_as_estimate": True}
    Rate.objects.bulk_create(
        Rate(
            code=code,
            name=name and f"{name} (esempio)",
            basis=basis,
            value=Decimal(value),
            plans=plans,
            start_date=since,
            note=NOTE,
            **more | (quarterly if code == _QUARTERLY else {}),
        )
        for plans, code, name, basis, value, more in _EXAMPLES
    )
    years = range(since.year, today.year + 2)
    PeakHours.objects.bulk_create(PeakHours(year=year, hours=_peak_hours(year)) for year in years)


def tax_terms(factory: Factory, signed_on: date | None = None) -> dict[str, Any]:
    """The day no longer matters. It is accepted because the first release asked for it."""
    terms = {"voltage": "MV", "vat_follows": "vat_reduced"}
    reliefs = {"rate_class": REDUCED_CLASS, "excise_exempt_percent": 60}
    return terms | reliefs if factory.number == ENERGY_INTENSIVE else terms


def enter_declarations(member: Member, supplied: Period, today: date) -> None:
    """The exporter's, for every year in which its supply is invoiced."""
    for year in range(supplied.start.year, min(supplied.end.year, today.year + 1) + 1):
        day = min(date(year - 1, 12, 15), today)
        enter_declaration(member, year, f"{day:%y%m%d}{'9' * 11}-000001", day, ceiling_eur=Decimal(8_000_000))


def _peak_hours(year: int) -> list[int]:
    """Generated, and not Terna's: late afternoons from Monday to Friday, in winter and high summer."""
    days = Period(date(year, 1, 1), date(year + 1, 1, 1)).days()
    peak_days = (day for day in days if day.month in _PEAK_MONTHS and day.weekday() < 5)
    return [quarter_of(at(day, hour)) for day in peak_days for hour in _PEAK_CLOCK_HOURS]
