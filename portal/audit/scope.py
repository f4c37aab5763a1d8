"""What goes on record: every model of ours, a new one too, except what is listed here."""

import re
from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import BinaryField, Field, Model

OUR_APPS = {"curves", "billing", "portal"}
BORROWED = {"auth.group", "mfa.authenticator"}
# Derived, bulk or passing: nobody decides these.
EXEMPT = {
    "curves": "deadlineoutcome draft qualitycheck readingday registerreading statedmaximum",
    "billing": "basis blocker charge closing documentfile draw line pool priceday score settlement settlingfault share "
    "statement",
    "portal": "auditentry correctionnotice failedjob mail seenfact submission submittedfile",
}
# Counters, progress and copies.
IGNORED_FIELDS = {
    "curves.alert": {"is_told", "cleared_at", "since_at", "telemetry_wh", "distributor_wh"},
    "curves.authorisation": {"wrong_attempts"},
    "curves.estimate": {"quarters"},
    "curves.import": {
        *("progress_percent", "progress_at", "changed_count", "heading", "notes", "digest", "original"),
        *("passed_over", "rereading", "stored_wh", "reread_wh"),
    },
    "curves.standinginstruction": {"week", "due_at"},
    "curves.supply": {"has_curves", "entered_at"},
    "curves.supplypoint": {"revision"},
    "curves.supplyterms": {"is_partial"},
    "curves.user": {"last_login"},
    "curves.waitingdata": {"cause", "tried_meter"},
    "billing.calendar": {"is_default"},
    "billing.document": {"particulars"},
    "billing.lightingprofile": {"hours"},
    "portal.attachment": {"content_type", "file"},
    "portal.memberrequest": {"details"},
    "portal.token": {"last_used_at", "request_count", "prefix"},
    "mfa.authenticator": {"created_at", "last_used_at", "data"},
}
# Derived until this field is filled in.
DECIDED_BY = {"billing.document": "issued_date", "curves.alert": "dismissed_at"}
# Parts with no page of their own show in the history of their whole.
PART_OF = {
    "curves.supply": ("billing.contract", "pk"),
    "curves.supplyterms": ("billing.contract", "supply_id"),
    "curves.standinginstruction": ("curves.supplypoint", "point_id"),
    "curves.authorisation": ("curves.user", "person_id"),
    "billing.approval": ("billing.document", "document_id"),
    "mfa.authenticator": ("curves.user", "user_id"),
}
# Parts that their whole's page shows anyway need no right of their own.
VIEWED_AS = {
    "curves.supply": "billing.contract",
    "curves.supplyterms": "billing.contract",
    "billing.approval": "billing.document",
}
_SECRET = re.compile("password|hash|secret|token|digest|key")


def label_of(model: type[Model]) -> str:
    """A proxy goes by the name of the model that it stands for."""
    return (model._meta.concrete_model or model)._meta.label_lower


@cache
def recorded_models() -> frozenset[type[Model]]:
    """Classes, not names, so that the stand-ins of a migration are left alone."""
    return frozenset(model for model in apps.get_models() if _is_recorded(label_of(model)))


@cache
def models_by_label() -> dict[str, type[Model]]:
    return {label_of(model): model for model in recorded_models() if not model._meta.proxy}


@cache
def recorded_fields(model: type[Model]) -> "list[Field[Any, Any]]":
    ignored = IGNORED_FIELDS.get(label_of(model), set())
    return [field for field in model._meta.fields if not field.primary_key and field.name not in ignored]


def is_decided(subject: Model) -> bool:
    field = DECIDED_BY.get(label_of(type(subject)))
    return field is None or getattr(subject, field) is not None


def is_withheld(field: "Field[Any, Any]") -> bool:
    """The trail says that such a field changed, and never to what."""
    return isinstance(field, BinaryField) or (not field.is_relation and bool(_SECRET.search(field.name)))


def history_of(subject: Model) -> str:
    label = label_of(subject._meta.model)
    whole, key = PART_OF.get(label, (label, "pk"))
    return f"{whole}:{getattr(subject, key)}"


def _is_recorded(label: str) -> bool:
    app, name = label.split(".")
    return label in BORROWED or (app in OUR_APPS and name not in EXEMPT[app].split())
