"""Entering and changing contracts and their dated terms."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

import pydantic
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from billing.contracts.declarations import follow_terms
from billing.market.indices import read_indices
from billing.models import Contract
from billing.rules.charges import Lacking
from billing.rules.money import rounded
from billing.rules.terms import Terms
from curves import wording
from curves.actions import Action, recorded_as
from curves.refusals import Refusal
from curves.rules.clock import Period, add_months
from curves.rules.terms import Dated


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
    """Store a new or changed contract that has passed `full_clean`. What others changed meanwhile stays."""
    contract.point.lock()
    if moved := contract.catch_up():
        if moved.intersection(contract.edited_fields()):
            raise Refusal(_("Someone else has changed this contract meanwhile. Open it again, and repeat your change."))
        # Each side's change may be sound, and the two together not.
        _check(contract)
    if objection := objection_to_change(contract):
        raise Refusal(objection)
    contract.has_curves = contract.plan.has_curves
    contract.save()
    contract.terms.filter(pk__in=contract.terms.values("pk")[:1]).update(start_date=contract.start_date)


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
@recorded_as(Action.CHANGE_TERMS)
def set_terms(contract: Contract, start_date: date, values: Mapping[str, Any]) -> bool:
    """Give all the terms from a day on, and say whether that changed anything. Earlier days keep theirs.

    Defaults are stored too, so that a later release with other defaults leaves signed contracts alone.
    """
    check_day_of_change(contract, start_date)
    terms = checked_terms(contract, values)
    has_terms = contract.terms.filter(start_date__lte=start_date).exists()
    if (before := stored_terms(contract).on(start_date) if has_terms else None) == terms:
        return False
    whole = {"values": terms.model_dump(mode="json"), "is_partial": False}
    contract.terms.update_or_create(start_date=start_date, defaults=whole)
    stored_terms(contract)
    follow_terms(contract.point.member_id, start_date, before, terms)
    return True


def check_day_of_change(contract: Contract, day: date) -> None:
    if day != contract.start_date and (day.day != 1 or day not in contract.period):
        raise Refusal(_("Terms change on the first day of a month within the contract."))


def stored_terms(contract: Contract) -> Dated[Any]:
    """Read afresh. After a change, it refuses one that is sound by itself but not with a later one."""
    try:
        return Contract.objects.get(pk=contract.pk).plan_terms
    except pydantic.ValidationError as invalid:
        cause = _("This does not fit a later change of terms (%(term)s). Correct or withdraw that one first.")
        raise Refusal(cause % {"term": ".".join(map(str, invalid.errors()[0]["loc"]))}) from None


def renewal_of(contract: Contract) -> Contract | None:
    return Contract.objects.filter(point=contract.point_id, start_date=contract.period.end).first()


def renewal_period(contract: Contract) -> Period:
    """Twelve months from the next day."""
    return Period(contract.period.end, add_months(contract.period.end, 12))


def indexed_at_renewal(contract: Contract) -> dict[str, Decimal]:
    """The terms that follow an index, as they would stand on the day after the contract. Raises `Lacking`.

    They keep all the decimals that a term can hold, so that the fee runs on to the cent.
    """
    terms = contract.plan_terms.on(contract.last_date)
    indexed = contract.plan.indexed(terms, read_indices(), contract.start_date, contract.period.end)
    return {name: Decimal(f"{rounded(value, 8).normalize():f}") for name, value in indexed.items()}


def renewal_terms(contract: Contract) -> Terms:
    """Those of the last day, less what ends with the contract. They are indexed, unless an index is missing."""
    terms: Terms = contract.plan_terms.on(contract.last_date)
    ended = (*terms.not_renewed, "intent_protocol", "intent_date")
    changes = {name: type(terms).model_fields[name].default for name in ended}
    with suppress(Lacking):
        changes |= indexed_at_renewal(contract)
    return terms.model_copy(update=changes)


@transaction.atomic
@recorded_as(Action.RENEW)
def renew(contract: Contract, last_date: date, values: Mapping[str, Any]) -> Contract:
    """Follow a contract, from the next day, with another on the same plan."""
    contract.point.lock()
    contract.refresh_from_db()
    renewal = Contract(
        point=contract.point, plan_code=contract.plan_code, start_date=contract.period.end, last_date=last_date
    )
    renewal.calendar = contract.calendar
    _check(renewal)
    save_contract(renewal)
    set_terms(renewal, renewal.start_date, values)
    return renewal


def objection_to_ending(contract: Contract, last_date: date) -> str | None:
    if not contract.start_date <= last_date < contract.last_date:
        return _("Choose a day within the contract, before its present last day.")
    if contract.billed_through and last_date < contract.billed_through:
        return _("The days up to %(day)s were billed elsewhere. Choose that day or a later one.") % {
            "day": wording.day(contract.billed_through)
        }
    return None


def effects_of_ending(contract: Contract, last_date: date) -> list[str]:
    """What `end_early` would lead to, in words."""
    effects = [_("Fees stop, and the true-ups are worked out, on %(day)s.") % {"day": wording.day(last_date)}]
    months = contract.documents.issued().filter(month__gte=last_date.replace(day=1)).dates("month", "month")
    if months:
        text = _("Already issued: %(months)s. The next settlement drafts the corrections.")
        effects.append(text % {"months": ", ".join(map(wording.month, months))})
    else:
        effects.append(_("Nothing has been issued for that month or later."))
    if renewal := renewal_of(contract):
        effects.append(_("The contract %(other)s stays, but no longer counts as a renewal.") % {"other": renewal})
    return effects


@transaction.atomic
@recorded_as(Action.END_EARLY)
def end_early(contract: Contract, last_date: date) -> None:
    """The end that was first agreed is kept, because carry-over shares rest on it."""
    contract.point.lock()
    contract.refresh_from_db()
    if objection := objection_to_ending(contract, last_date):
        raise Refusal(objection)
    contract.agreed_last_date, contract.last_date = contract.agreed_period.last_day, last_date
    _store_dates(contract)


@transaction.atomic
def undo_early_end(contract: Contract, reason: str) -> None:
    """The contract runs to its agreed last day again."""
    contract.point.lock()
    contract.refresh_from_db()
    if contract.agreed_last_date is None:
        raise Refusal(_("This contract has not been ended early."))
    contract.last_date, contract.agreed_last_date = contract.agreed_last_date, None
    with recorded_as(Action.UNDO_EARLY_END, reason):
        _store_dates(contract)


@transaction.atomic
def correct_dates(contract: Contract, agreed: Period, billed_through: date | None, reason: str) -> None:
    """Lengthen a contract, or mend what was entered wrongly. An early end stays where it is."""
    contract.point.lock()
    contract.refresh_from_db()
    if (agreed, billed_through) == (contract.agreed_period, contract.billed_through):
        raise Refusal(_("These are the dates already stored."))
    if contract.agreed_last_date:
        if agreed.last_day <= contract.last_date:
            raise Refusal(_("The agreed last day must be after the early end. Undo the early end first."))
        contract.agreed_last_date = agreed.last_day
    elif agreed.last_day < contract.last_date and contract.documents.issued().filter(last_date__gte=agreed.end):
        raise Refusal(_("Later days have been invoiced. To stop the supply on that day, use End early."))
    else:
        contract.last_date = agreed.last_day
    contract.start_date, contract.billed_through = agreed.start, billed_through
    with recorded_as(Action.CORRECT_DATES, reason):
        _store_dates(contract)


def _store_dates(contract: Contract) -> None:
    _check(contract)
    save_contract(contract)
    # So that the dates no longer count as this object's edits, which a later save would write again.
    contract.refresh_from_db()


def _check(contract: Contract) -> None:
    try:
        contract.full_clean()
    except ValidationError as invalid:
        raise Refusal(*invalid.messages) from None
