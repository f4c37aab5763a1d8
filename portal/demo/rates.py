"""Example rates and taxes, and the demo's one exporter."""

from datetime import date
from decimal import Decimal
from typing import Any

from billing.models import Rate
from billing.rules.rates import Basis
from portal.demo.factories import Factory

NOTE = "Esempio da verificare / Example, to be checked"
EXPORTER = 4
_EXAMPLES: list[tuple[str, str, Basis, str, dict[str, Any]]] = [
    ("system", "Oneri di sistema, quota potenza (esempio)", Basis.POWER, "18.60", {"voltage": "MV"}),
    ("system", "Oneri di sistema, quota energia (esempio)", Basis.ENERGY, "0.0412", {"voltage": "MV"}),
    ("reactive", "Energia reattiva (esempio)", Basis.REACTIVE, "0.0046", {"above": 33, "up_to": 75}),
    ("reactive", "Energia reattiva (esempio)", Basis.REACTIVE, "0.0061", {"above": 75}),
    ("excise", "Accisa (esempio)", Basis.ENERGY, "0.0125", {"up_to": 200_000}),
    ("excise", "Accisa (esempio)", Basis.ENERGY, "0.0075", {"above": 200_000, "month_up_to": 1_200_000}),
    ("excise", "Accisa (esempio)", Basis.FLAT, "4820", {"month_above": 1_200_000}),
    ("vat_standard", "", Basis.PERCENT, "22", {}),
    ("vat_reduced", "", Basis.PERCENT, "10", {}),
]


def enter_examples(today: date) -> None:
    since = date(today.year - 3, 1, 1)
    Rate.objects.bulk_create(
        Rate(
            code=code,
            name=name,
            basis=basis,
            value=Decimal(value),
            plans=["orobie"],
            start_date=since,
            note=NOTE,
            **more,
        )
        for code, name, basis, value, more in _EXAMPLES
    )


def tax_terms(factory: Factory, signed_on: date) -> dict[str, Any]:
    terms = {"voltage": "MV", "vat_follows": "vat_reduced"}
    declaration = {"intent_protocol": f"{signed_on:%y%m%d}{'9' * 11}-000001", "intent_date": signed_on}
    return terms | declaration if factory.number == EXPORTER else terms
