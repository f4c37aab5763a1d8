"""A contract's changes of terms in words: what each one set, and how far a new one reaches."""

from datetime import date
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _
from pydantic import BaseModel

from billing.models import Contract
from billing.term_wording.plans import terms_of
from curves import wording
from curves.rules.clock import Period
from curves.rules.terms import Dated
from portal.ui.terms.table import term_text


class TermsChange(NamedTuple):
    since: date
    lines: list[str]
    is_partial: bool


def timeline(contract: Contract) -> list[TermsChange]:
    """Those after the opening terms."""
    texts = [_texts(terms) for _since, terms in contract.plan_terms.changes]
    names, changes = terms_of(contract.plan.terms), []
    for row, old, new in zip(list(contract.terms.all())[1:], texts, texts[1:], strict=False):
        lines = [
            f"{names[name].label}: {text if text == old[name] else f'{old[name]} → {text}'}"
            for name, text in new.items()
            if text != old[name] or (row.is_partial and name in row.values)
        ]
        changes.append(TermsChange(row.start_date, lines, row.is_partial))
    return changes


def differences_in_words(before: Dated[BaseModel], after: Dated[BaseModel], period: Period) -> list[str]:
    """A sentence for each term and run of days. It covers months to come, of which a preview has no euros."""
    if not before.changes:
        return []
    months = [(month, _texts(before.on(month.start)), _texts(after.on(month.start))) for month in period.months()]
    names, sentences = terms_of(type(after.first)), []
    for name in months[0][1]:
        pairs = [((old[name], new[name]), month) for month, old, new in months]
        end = None
        for (old_text, new_text), run in groupby(pairs, key=lambda pair: pair[0]):
            if old_text != new_text:
                run_months = [month for _pair, month in run]
                days = Period(run_months[0].start, end := run_months[-1].end)
                sentences.append(f"{names[name].label}, {wording.days(days)}: {old_text} → {new_text}.")
        if end and end < period.end:
            text = _("%(term)s stays as it is from %(day)s, because a later change sets it.")
            sentences.append(text % {"term": names[name].label, "day": wording.day(end)})
    return sentences


def _texts(terms: BaseModel) -> dict[str, str]:
    names = terms_of(type(terms))
    values = terms.model_dump(by_alias=True)
    return {name: term_text(names[name], value).replace("\n", "; ") for name, value in values.items()}
