"""How the weeks, the month and the supply year that ended in a month were scored."""

from decimal import Decimal

from django.utils.translation import gettext as _

from billing.documents.sections.lines import percent, price
from billing.documents.typeset import Section
from billing.models import Contract, Score
from billing.rules.bonuses import Span, Status
from billing.rules.money import rounded
from curves import wording
from curves.rules.clock import Period
from curves.rules.deviations import Tally
from curves.rules.units import to_mwh


def scores_section(contract: Contract, month: Period) -> Section | None:
    scores = contract.scores.filter(last_date__range=(month.start, month.last_day))
    ordered = sorted(scores, key=lambda score: (list(Span).index(Span(score.span)), score.start_date))
    if not ordered:
        return None
    notes = [_("Bonuses are in euro per MWh of the base. A week is paid in the month in which it ends.")]
    if any(score.status != Status.COUNTED for score in ordered):
        notes.append(_("A start-up or excluded period earns no bonus of its own."))
    return {
        "template": "scores",
        "title": _("Scores"),
        "head": [
            _("Period"),
            _("Deviating hours"),
            _("Irregularity"),
            _("Base, MWh"),
            _("Programming"),
            _("Regularity"),
        ],
        "rows": [_row(score) for score in ordered],
        "note": " ".join(notes),
    }


def irregularity(tally: Tally) -> str:
    return "–" if tally.irregularity is None else percent(rounded(tally.irregularity * 100, 2), 2)


def _row(score: Score) -> dict[str, object]:
    tally = Tally(score.hours, score.deviating_hours, score.planned_wh, score.actual_wh, score.deviation_wh)
    earned = [wording.number(to_mwh(score.base_wh), 3), _rate(score.programming_rate), _rate(score.regularity_rate)]
    return {
        "span": score.get_span_display(),
        "period": wording.days(score.period),
        "measures": [wording.number(score.deviating_hours), irregularity(tally)] if score.hours else ["–", "–"],
        "earned": earned if score.status == Status.COUNTED else None,
        "status": score.get_status_display(),
    }


def _rate(rate_eur_mwh: Decimal) -> str:
    return price(rate_eur_mwh) if rate_eur_mwh else "–"
