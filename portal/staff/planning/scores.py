from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.models import Score
from curves import wording
from curves.rules.deviations import Tally
from portal.staff.frame.base import RecordAdmin
from portal.ui.bonuses.ladders import percent


@admin.register(Score)
class ScoreAdmin(RecordAdmin):
    purpose = _("How each settled week, month and year kept to its curve, and the bonus rates that it earned.")
    when_empty = _("Scores appear once a week of a contract with weekly curves has ended and is settled.")
    list_display = ["point", "span", "days", "status", "deviating_hours", "irregularity", "base", "rates"]
    list_filter = ["span", "status", "last_date"]
    list_select_related = ["contract__point"]
    search_fields = ["contract__point__code", "contract__point__name", "contract__point__member__name"]
    ordering = ["-last_date", "contract"]
    fields = ["contract", "span", "days", "status", "hours", "deviating_hours", "irregularity"]
    fields += ["planned", "consumed", "base", "rates"]

    @admin.display(description=_("supply point"), ordering="contract__point__code")
    def point(self, score: Score) -> str:
        return str(score.contract.point)

    @admin.display(description=_("days"), ordering="last_date")
    def days(self, score: Score) -> str:
        return wording.days(score.period)

    @admin.display(description=_("irregularity"))
    def irregularity(self, score: Score) -> str:
        tally = Tally(score.hours, score.deviating_hours, score.planned_wh, score.actual_wh, score.deviation_wh)
        if tally.irregularity is None:
            return str(_("Nothing planned"))
        return percent(100 * tally.irregularity)

    @admin.display(description=_("planned"))
    def planned(self, score: Score) -> str:
        return wording.kwh(score.planned_wh)

    @admin.display(description=_("consumed"))
    def consumed(self, score: Score) -> str:
        return wording.kwh(score.actual_wh)

    @admin.display(description=_("bonus base"), ordering="base_wh")
    def base(self, score: Score) -> str:
        return wording.kwh(score.base_wh, 0)

    @admin.display(description=_("programming + regularity (€/MWh)"))
    def rates(self, score: Score) -> str:
        return " + ".join(wording.number(rate) for rate in (score.programming_rate, score.regularity_rate))
