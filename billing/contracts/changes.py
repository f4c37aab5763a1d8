"""Changes of terms that hold only what was edited, so that each term carries on until a later change sets it."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from billing.contracts.declarations import follow_terms
from billing.contracts.editing import check_day_of_change, checked_terms, set_terms, stored_terms
from billing.models import Contract
from billing.rules.terms import Terms
from curves.actions import Action, recorded_as
from curves.refusals import Refusal
from curves.rules.clock import DAY


@transaction.atomic
@recorded_as(Action.CHANGE_TERMS)
def change_terms(contract: Contract, start_date: date, values: Mapping[str, Any]) -> list[str]:
    """Set those of the given terms that differ from the ones in force on the day, and name them."""
    contract.point.lock()
    check_day_of_change(contract, start_date)
    dated = stored_terms(contract)
    if not dated.changes:
        set_terms(contract, contract.start_date, values)
        return list(values)
    in_force = dated.on(start_date)
    terms = checked_terms(contract, in_force.model_dump() | dict(values))
    if not (edited := differing(in_force, terms)):
        return []
    row = contract.terms.filter(start_date=start_date).first() or contract.terms.model(
        supply=contract, start_date=start_date, values={}, is_partial=True
    )
    row.values = row.values | terms.model_dump(mode="json", include=set(edited))
    if row.is_partial:
        # A term that is put back as it was before this day is no longer part of the change.
        put_back = set(edited).difference(differing(dated.on(start_date - DAY), terms))
        row.values = {name: value for name, value in row.values.items() if name not in put_back}
    if row.values:
        row.save()
    else:
        row.delete()
    stored_terms(contract)
    follow_terms(contract.point.member_id, start_date, in_force, terms)
    return edited


@transaction.atomic
def withdraw_change(contract: Contract, start_date: date, reason: str) -> None:
    """What it set goes back to the terms before it. The audit trail keeps what it held."""
    contract.point.lock()
    if start_date == contract.start_date:
        raise Refusal(_("The opening terms cannot be withdrawn. Correct them instead."))
    if (row := contract.terms.filter(start_date=start_date).first()) is None:
        raise Refusal(_("No change of terms starts on that day. It may have been withdrawn already."))
    before = stored_terms(contract).on(start_date)
    with recorded_as(Action.WITHDRAW_TERMS, reason):
        row.delete()
        follow_terms(contract.point.member_id, start_date, before, stored_terms(contract).on(start_date))


def differing(one: Terms, other: Terms) -> list[str]:
    return [name for name in type(one).model_fields if getattr(one, name) != getattr(other, name)]
