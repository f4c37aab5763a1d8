"""Entering and changing contracts and their dated terms."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import pydantic
from django.db import transaction
from django.utils.translation import gettext as _

from billing.models import Contract
from billing.rules.terms import Terms
from curves.refusals import Refusal


class BadTerms(Refusal):
    def __init__(self, by_term: dict[str, str]) -> None:
        self.by_term = by_term
        super().__init__(*(f"{term}: {cause}" if term else cause for term, cause in by_term.items()))


def checked_terms(contract: Contract, values: Mapping[str, Any]) -> Terms:
    try:
        terms: Terms = contract.plan.terms.model_validate(values)
    except pydantic.ValidationError as invalid:
        plain = {"missing": _("This term is required."), "extra_forbidden": _("This plan has no such term.")}
        raise BadTerms(
            {".".join(map(str, error["loc"])): plain.get(error["type"], error["msg"]) for error in invalid.errors()}
        ) from None
    return terms


@transaction.atomic
def save_contract(contract: Contract) -> None:
    """Store a new or changed contract that has passed `full_clean`."""
    contract.point.lock()
    if objection := objection_to_change(contract):
        raise Refusal(objection)
    contract.has_curves = contract.plan.has_curves
    contract.save()
    contract.terms.filter(pk__in=contract.terms.values("pk")[:1]).update(start_date=contract.start_date)
    contract.point.mark_changed()


def objection_to_change(contract: Contract) -> str | None:
    if (stored := Contract.objects.filter(pk=contract.pk).first()) is None:
        return None
    if (contract.point_id, contract.plan_code) != (stored.point_id, stored.plan_code):
        return _("A contract keeps its point and its plan. End it and start another.")
    if contract.terms.exclude(start_date=stored.start_date).filter(start_date__lte=contract.start_date).exists():
        return _("The first day must be before the later changes of terms.")
    earliest = stored.documents.issued().order_by("last_date").first()
    if earliest and contract.start_date != stored.start_date:
        return _("The first day cannot change once a document has been issued.")
    if earliest and contract.billed_through != stored.billed_through:
        return _("What was billed elsewhere cannot change once a document has been issued.")
    return None


@transaction.atomic
def set_terms(contract: Contract, start_date: date, values: Mapping[str, Any]) -> bool:
    """Give all the terms from a day on, and say whether that changed anything. Earlier days keep theirs.

    Defaults are stored too, so that a later release with other defaults leaves signed contracts alone.
    """
    if start_date != contract.start_date and (start_date.day != 1 or start_date not in contract.period):
        raise Refusal(_("Terms change on the first day of a month within the contract."))
    terms = checked_terms(contract, values)
    stored = contract.terms.filter(start_date__lte=start_date).last()
    if stored and contract.plan.terms.model_validate(stored.values) == terms:
        return False
    contract.terms.update_or_create(start_date=start_date, defaults={"values": terms.model_dump(mode="json")})
    contract.point.mark_changed()
    return True
