"""Remembering what each line was worked out from, and naming the causes of each correction."""

from collections import Counter
from functools import partial

from billing.models import Basis, Charge, Contract, Line
from billing.models.settlements import Priced
from billing.rules.causes import (
    PROVISIONAL,
    Cause,
    Inputs,
    causes_of_change,
)
from billing.settlement.dossier import Dossier
from billing.settlement.fingerprints import Fingerprints
from billing.settlement.rows import Write


def name_causes(dossier: Dossier, corrections: list[Line], charges: list[Charge], issued: list[Line]) -> list[Write]:
    """Call it at every settlement, with or without corrections: it also notes the inputs for the next one."""
    contract, fingerprints = dossier.contract, Fingerprints(dossier)
    # Losses take the price of their band's energy, and so whatever formed it.
    priced_as = {("losses", charge.month, charge.part): charge for charge in charges if charge.code == "energy"}
    due: dict[str, Inputs] = {
        _name(charge): {
            **fingerprints.of(charge),
            **fingerprints.of_price(priced_as.get((charge.code, charge.month, charge.part), charge)),
        }
        for charge in charges
    }
    billed_cents: Counter[str] = Counter()
    for line in issued:
        billed_cents[_name(line)] += line.amount_cents
    billed, writes = _note_inputs(contract, due, billed_cents)

    under_other_vat = Counter((line.month, line.code, line.part) for line in corrections)
    trued_up = {
        line.month
        for line in corrections
        if _name(line) not in due and billed.get(_name(line), {}).get(Cause.FINAL) == PROVISIONAL
    }
    for line in corrections:
        name = _name(line)
        if under_other_vat[line.month, line.code, line.part] > 1:
            causes = [Cause.TERMS]
        elif name not in due and line.last_date > contract.last_date:
            causes = [Cause.DATES]
        elif line.month in trued_up and line.code in ("energy", "losses"):
            # One total on account gives way to a line for each band.
            causes = [Cause.FINAL]
        elif name not in billed and billed_cents[name]:
            # No noted inputs come to the amount billed, so the cause cannot be known.
            causes = []
        elif name not in billed and any(_was_moved(line, other, due) for other in corrections):
            causes = [Cause.DATES if line.last_date == contract.last_date else Cause.RATE]
        else:
            causes = causes_of_change(line.code, billed.get(name), due.get(name))
        line.causes = " ".join(causes)
    return writes


def _note_inputs(
    contract: Contract, due: dict[str, Inputs], billed_cents: Counter[str]
) -> tuple[dict[str, Inputs], list[Write]]:
    """The inputs of what was billed, which are the latest that came to that very amount, and what stores today's."""
    found = Basis.objects.filter(pk=contract.pk).first()
    stored = found.inputs if found else {}
    billed: dict[str, Inputs] = {}
    kept: dict[str, list[Inputs]] = {}
    for name in due.keys() | stored.keys():
        latest = [due[name]] if name in due else []
        agreeing = [inputs for inputs in latest + stored.get(name, []) if inputs["cents"] == billed_cents[name]]
        if agreeing:
            billed[name] = agreeing[0]
        if inputs := latest + [inputs for inputs in agreeing[:1] if inputs not in latest]:
            kept[name] = inputs
    basis = Basis(contract_id=contract.pk, inputs=kept)
    return billed, [] if kept == stored else [partial(basis.save, force_insert=not found)]


def _was_moved(line: Line, other: Line, due: dict[str, Inputs]) -> bool:
    """Whether the line takes the place of one for the same days that is no longer due."""
    same_item = other.code == line.code and other.start_date == line.start_date
    return same_item and other.last_date != line.last_date and _name(other) not in due


def _name(line: Priced) -> str:
    return f"{line.month} {line.code} {line.part} {line.vat_percent.normalize():f} {line.intent_protocol}"
