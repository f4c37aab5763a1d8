"""Example rates and taxes, and the demo's one exporter."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.contracts.declarations import enter_declaration
from billing.models import Rate
from billing.plans import PLANS
from billing.rules.rates import Basis
from curves.models import Member
from curves.rules.clock import Period
from portal.demo.factories import Factory

NOTE = "Esempio da verificare / Example, to be checked"
EXPORTER = 4
POWER, GAS, HEAT = (
    sorted(code for code, plan in PLANS.items() if plan.commodity == commodity)
    for commodity in ("electricity", "gas", "heat")
)
_OTHER_POWER = [code for code in POWER if code != "orobie"]
_EXAMPLES: list[tuple[str, str, Basis, str, dict[str, Any]]] = [
    ("system", "Oneri di sistema, quota potenza (esempio)", Basis.POWER, "18.60", {"voltage": "MV"}),
    ("system", "Oneri di sistema, quota energia (esempio)", Basis.ENERGY, "0.0412", {"voltage": "MV"}),
    ("reactive", "Energia reattiva (esempio)", Basis.REACTIVE, "0.0046", {"above": 33, "up_to": 75}),
    ("reactive", "Energia reattiva (esempio)", Basis.REACTIVE, "0.0061", {"above": 75}),
    ("excise", "Accisa (esempio)", Basis.ENERGY, "0.0125", {"up_to": 200_000, "plans": POWER}),
    (
        "excise",
        "Accisa (esempio)",
        Basis.ENERGY,
        "0.0075",
        {"above": 200_000, "month_up_to": 1_200_000, "plans": POWER},
    ),
    ("excise", "Accisa (esempio)", Basis.FLAT, "4820", {"month_above": 1_200_000, "plans": POWER}),
    ("network", "Trasporto, quota fissa (esempio)", Basis.POINT, "27.60", {"plans": _OTHER_POWER}),
    ("network", "Trasporto, quota energia (esempio)", Basis.ENERGY, "0.0098", {"plans": _OTHER_POWER}),
    ("system", "Oneri di sistema (esempio)", Basis.ENERGY, "0.0445", {"plans": _OTHER_POWER}),
    ("transport", "Trasporto (esempio)", Basis.VOLUME, "0.0385", {"plans": GAS}),
    ("storage", "Stoccaggio (esempio)", Basis.VOLUME, "0.0102", {"plans": GAS}),
    ("distribution_fixed", "Distribuzione, quota fissa (esempio)", Basis.POINT, "480", {"plans": GAS}),
    ("metering", "Misura (esempio)", Basis.POINT, "96", {"plans": GAS}),
    ("excise", "Accisa sul gas (esempio)", Basis.VOLUME, "0.012498", {"plans": GAS}),
    ("regional_surcharge", "Addizionale regionale (esempio)", Basis.VOLUME, "0.0062", {"plans": GAS}),
    ("metering", "Misura del calore (esempio)", Basis.POINT, "60", {"plans": HEAT}),
    ("vat_standard", "", Basis.PERCENT, "22", {"plans": sorted(PLANS)}),
    ("vat_reduced", "", Basis.PERCENT, "10", {"plans": sorted(PLANS)}),
]


def enter_examples(today: date) -> None:
    since = date(today.year - 3, 1, 1)
    Rate.objects.bulk_create(
        Rate(
            code=code,
            name=name,
            basis=basis,
            value=Decimal(value),
            start_date=since,
            note=NOTE,
            **{"plans": ["orobie"]} | more,
        )
        for code, name, basis, value, more in _EXAMPLES
    )


def tax_terms(factory: Factory, signed_on: date) -> dict[str, Any]:
    return {"voltage": "MV", "vat_follows": "vat_reduced"}


def enter_declarations(member: Member, supplied: Period, today: date) -> None:
    """The exporter's, for every year in which its supply is invoiced."""
    for year in range(supplied.start.year, min(supplied.end.year, today.year + 1) + 1):
        day = min(date(year - 1, 12, 15), today)
        enter_declaration(member, year, f"{day:%y%m%d}{'9' * 11}-000001", day)
