"""How the weeks, the month and the supply year that ended in a month were scored."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.documents.typeset import Section
from billing.models import Contract, Line, Score
from billing.rules.bonuses import Span, Status
from billing.rules.money import to_cents
from curves import wording
from curves.rules.clock import Period
from curves.rules.deviations import Tally
from curves.rules.units import to_mwh
from curves.wording import price


def scores_section(contract: Contract, month: Period, lines: Sequence[Line]) -> Section | None:
    """The scores are today's. The amounts are those of `lines`, the contract's in this statement in order of issue."""
    scores = contract.scores.filter(last_date__range=(month.start, month.last_day))
    ordered = sorted(scores, key=lambda score: (list(Span).index(Span(score.span)), score.start_date))
    if not ordered:
        return None
    notes = [_("Bonuses are in euro per MWh of the base. A week is paid in the month in which it ends.")]
    if any(score.status != Status.COUNTED for score in ordered):
        notes.append(_("A start-up or excluded period earns no bonus of its own."))
    return {
        "template": "scores",
        "title": _("Bonuses"),
        "head": [
            _("Period"),
            _("Deviating hours"),
            _("Irregularity"),
            _("Base, MWh"),
            _("Programming"),
            _("Regularity"),
            _("Credited"),
        ],
        "rows": [_row(score, _paying(score, lines)) for score in ordered],
        "note": " ".join(notes),
        "warning": _("Some scores have been corrected since issue. The amounts are those credited in this statement.")
        if any(_has_changed(score, _paying(score, lines)) for score in ordered)
        else "",
    }


def irregularity(tally: Tally) -> str:
    return "–" if tally.irregularity is None else wording.irregularity(tally.irregularity * 100)


def _paying(score: Score, lines: Sequence[Line]) -> list[Line]:
    codes = (f"programming_{score.span}", f"regularity_{score.span}")
    return [line for line in lines if line.code in codes and line.period == score.period]


def _has_changed(score: Score, paying: list[Line]) -> bool:
    rates = (score.programming_rate, score.regularity_rate)
    return sum(to_cents(to_mwh(score.base_wh) * rate) for rate in rates) != _credited_cents(paying)


def _credited_cents(paying: list[Line]) -> int:
    return -sum(line.amount_cents for line in paying)


def _row(score: Score, paying: list[Line]) -> dict[str, object]:
    tally = Tally(score.hours, score.deviating_hours, score.planned_wh, score.actual_wh, score.deviation_wh)
    earned = [wording.number(to_mwh(score.base_wh), 3), _rate(score.programming_rate), _rate(score.regularity_rate)]
    earned.append(wording.euros(_credited_cents(paying)))
    return {
        "span": score.get_span_display(),
        "period": wording.days(score.period),
        "measures": [wording.number(score.deviating_hours), irregularity(tally)] if score.hours else ["–", "–"],
        "earned": earned if score.status == Status.COUNTED or paying else None,
        "status": score.get_status_display(),
    }


def _rate(rate_eur_mwh: Decimal) -> str:
    return price(rate_eur_mwh) if rate_eur_mwh else "–"
