"""An entry in the reader's language. It is stored with the code's names, and with values as plain text."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.apps import apps
from django.db import models
from django.utils.formats import date_format, localize
from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.models import Contract
from billing.term_wording.glossary import TERMS, Term
from billing.term_wording.plans import PLAN_TERMS, terms_of
from billing.wording import PLAN_NAMES
from curves import wording
from curves.models import CurveAdjustment
from curves.planning.adjustments import hour_start
from portal.audit.scope import models_by_label
from portal.models import AuditEntry

MOST_VALUES_SHOWN = 24
# What has no name in its model, such as the keys of JSON fields and the fields of allauth's second factor.
NAMES = {
    "answers.column": _("Column of the values"),
    "answers.dates": _("Dates"),
    "answers.decimal": _("Decimal mark"),
    "answers.minutes": _("Minutes in an interval"),
    "answers.repeat": _("October's repeated hour is"),
    "answers.stamps": _("A time marks its interval's"),
    "answers.timezone": _("Time zone, if not Europe/Rome"),
    "answers.unit": _("Unit"),
    "answers.values": _("The values are"),
    "attachments": _("attachments"),
    "outcome.adjustment": _("Number of the adjustment"),
    "outcome.fee_cents": _("Monthly fee before VAT"),
    "outcome.meter_check": _("Number of the meter check"),
    "outcome.months": _("Months"),
    "outcome.open_until": _("Can be accepted until"),
    "outcome.price_eur_mwh": _("Fixed price before VAT (€/MWh)"),
    "outcome.start_date": _("First day"),
    "outcome.waived": _("Free months"),
    "outcome.withdrawn_at": _("withdrawn"),
    "type": _("kind"),
    "user": _("person"),
}
RIGHT_NAMES = {
    "view": pgettext_lazy("right", "See"),
    "add": pgettext_lazy("right", "Add"),
    "change": pgettext_lazy("right", "Change"),
    "delete": pgettext_lazy("right", "Delete"),
}


class Change(NamedTuple):
    field: str
    old: str
    new: str


def kind_name(label: str) -> str:
    if label == "mfa.authenticator":  # Allauth gives it no name.
        return str(capfirst(_("second factor")))
    model = models_by_label().get(label)
    return str(capfirst(model._meta.verbose_name) if model else label)


def changes_in_words(entry: AuditEntry, *, in_full: bool = False) -> list[Change]:
    """A field that has since been removed keeps its bare name. A long list is only counted, unless `in_full`."""
    model = models_by_label().get(entry.model)
    fields = {field.name: field for field in (*model._meta.fields, *model._meta.many_to_many)} if model else {}
    changes = []
    for name, texts in entry.changes.items():
        own, _dot, key = name.partition(".")
        field = fields.get(own)
        term = _term(key, entry) if entry.model == "curves.supplyterms" else None
        title = term.heading if term else _title(name, field)
        choices = term.choices if term else dict(field.flatchoices if field else ())
        words = {"True": gettext("Yes"), "False": gettext("No")} | {str(k): str(v) for k, v in choices.items()}
        is_quantity = bool(term and term.unit)
        values = (
            words.get(text) or _special(name, text) or _value(text, field, is_quantity=is_quantity, in_full=in_full)
            for text in texts
        )
        changes.append(Change(str(capfirst(title)), *values))
    return changes


def _term(name: str, entry: AuditEntry) -> Term | None:
    """Where plans differ, the contract's own decides. If its terms are gone, no unit is better than a wrong one."""
    meanings = [terms[name] for terms in (TERMS, *PLAN_TERMS.values()) if name in terms]
    if len({term.heading for term in meanings}) < 2:
        return next(iter(meanings), None)
    contract = Contract.objects.filter(terms=int(entry.object_id)).first()
    own = terms_of(contract.plan.terms).get(name) if contract else None
    return own or replace(meanings[0], unit="")


def _title(name: str, field: "models.Field[Any, Any] | None") -> StrOrPromise:
    own, _dot, key = name.partition(".")
    if own == "holiday_lists" and key:
        return gettext("Holidays from %(day)s") % {"day": wording.day(date.fromisoformat(key))}
    title = field.verbose_name if field else own
    return NAMES.get(name, f"{title} ({key.replace('_', ' ')})" if key else title)


def _special(name: str, text: str) -> str:
    """Empty unless it is one of the values whose field does not say how to read them."""
    with suppress(ValueError, ArithmeticError):
        match name.split("."):
            case ["outcome", "fee_cents"]:
                return wording.euros(int(text))
            case ["outcome", "price_eur_mwh"]:
                return wording.number(Decimal(text))
            case ["outcome", "start_date"]:
                return wording.day(date.fromisoformat(text))
            case ["outcome", "open_until" | "withdrawn_at"]:
                return wording.moment(datetime.fromisoformat(text))
            case ["plans"]:
                return "; ".join(str(PLAN_NAMES.get(code, code)) for code in json.loads(text))
            case ["holiday_lists", _since]:
                return _holidays(**json.loads(text))
            case ["permissions" | "user_permissions"]:
                return _rights(text)
    return ""


def _holidays(days: list[list[int]], easter_monday: bool) -> str:
    # A leap year has every day that a list can hold.
    names = [date_format(date(2000, month, day), "j F") for month, day in days]
    return "; ".join([*names, gettext("Easter Monday")] if easter_monday else names) or "–"


def _rights(text: str) -> str:
    """Django names each in English, as in "Portal | request | Can view request"."""
    subjects = {model._meta.verbose_name_raw: model._meta.verbose_name_plural for model in apps.get_models()}
    rights = re.findall(r"\| Can (view|add|change|delete) ([^,]+)", text)
    return "; ".join(f"{capfirst(subjects.get(subject, subject))}: {RIGHT_NAMES[verb]}" for verb, subject in rights)


def _value(text: str, field: "models.Field[Any, Any] | None", *, is_quantity: bool, in_full: bool) -> str:
    """Text that is not what its field would hold, such as none or a withheld value, stays as it is."""
    with suppress(ValueError, ArithmeticError):
        match field:
            case models.DateTimeField():
                return str(localize(datetime.fromisoformat(text)))
            case models.DateField():
                return str(localize(date.fromisoformat(text)))
            case models.IntegerField() if field.name.endswith("_cents"):
                return wording.euros(int(text))
            case models.IntegerField() if field.name.endswith("_wh"):
                return wording.kwh(int(text))
            case models.JSONField() if field.model is CurveAdjustment:
                hours = json.loads(text)
                return _listed(
                    [f"{localize(hour_start(hour))}: {wording.kwh(wh)}" for hour, wh in hours], in_full=in_full
                )
            case models.JSONField() if text.startswith(("[", "{")):
                return _listed(json.loads(text), in_full)
            case _ if is_quantity:
                return wording.number(Decimal(text))
    return text


def _listed(value: Any, in_full: bool) -> str:
    match value:
        case list() if len(value) > MOST_VALUES_SHOWN and not in_full:
            return ngettext("%(count)s value", "%(count)s values", len(value)) % {"count": len(value)}
        case list():
            return "; ".join(_listed(each, in_full) for each in value)
        case dict():
            return " · ".join(_listed(each, in_full) for each in value.values())
    return "–" if value is None else str(value)
