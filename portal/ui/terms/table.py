"""A contract's terms side by side, a column for each date on which they change."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from billing.term_wording.glossary import Term
from billing.term_wording.plans import sections_of, terms_of
from curves import wording
from curves.rules.terms import Dated

_UNSET = (None, (), "")


def terms_table(dated: Dated[BaseModel]) -> list[tuple[str, list[dict[str, Any]]]]:
    """By section, a row for each term that is ever set. A cell is its text, and whether that has changed."""
    columns = [_values(terms) for _since, terms in dated.changes]
    sections = []
    for heading, terms in sections_of(type(dated.first)).items():
        rows = []
        for name, term in terms.items():
            if any(column.get(name) not in _UNSET for column in columns):
                texts = [term_text(term, column[name]) for column in columns]
                cells = [(text, text != before) for text, before in zip(texts, [texts[0], *texts], strict=False)]
                rows.append({"label": term.label, "cells": cells})
        if rows:
            sections.append((str(heading), rows))
    return sections


def _values(terms: BaseModel) -> dict[str, Any]:
    derived = {name: getattr(terms, term.shown_from) for name, term in terms_of(type(terms)).items() if term.shown_from}
    return terms.model_dump(by_alias=True) | derived


def term_text(term: Term, value: Any) -> str:
    match value:
        case _ if value in _UNSET:
            return "–"
        case tuple():
            return "\n".join(term_text(term, row) for row in value)
        case dict():
            given = ((part, value[name]) for name, part in term.parts.items() if value[name] not in _UNSET)
            return " · ".join(f"{part.label} {term_text(part, each)}" for part, each in given)
        case _ if value in term.choices:
            return str(term.choices[value])
        case bool():
            return _("Yes") if value else _("No")
        case Decimal() | int():
            return f"{wording.number(value)} {term.unit}".strip()
        case time():
            return value.isoformat("seconds" if value.second else "minutes")
        case date():
            return wording.day(value)
    return str(value)
