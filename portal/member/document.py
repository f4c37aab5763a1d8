"""An issued document on screen: each line opens to its formula, and to the hours behind it."""

from dataclasses import dataclass

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from billing.explanations import explain
from billing.explanations.bonuses import BONUS_CODES
from billing.models import Document
from billing.models.settlements import Priced
from billing.rules.charges import Unit
from billing.rules.money import to_euros
from curves import wording
from curves.models import SupplyPoint
from portal.http import Request


@dataclass(frozen=True)
class ShownLine:
    line: Priced
    point: SupplyPoint

    @property
    def formula(self) -> str:
        line = self.line
        unit, exact = line.get_unit_display(), line.quantity * line.price_eur
        product = f"{wording.number(line.quantity)} {unit} × {wording.price(line.price_eur)} €/{unit}"
        cents = line.amount_cents + getattr(line, "previous_cents", 0)
        if exact == to_euros(cents):
            return f"{product} = {wording.euros(cents)}"
        rounding = _("%(product)s = %(exact)s, rounded to %(amount)s")
        return rounding % {"product": product, "exact": wording.number(exact, 4), "amount": wording.euros(cents)}

    @property
    def explanation(self) -> str:
        return explain(self.line)

    @property
    def rests_on_hours(self) -> bool:
        return self.point.meter == SupplyPoint.Meter.INTERVAL

    @property
    def hours_url(self) -> str:
        """Empty for a line that rests on no consumption."""
        line, code = self.line, self.point.code
        if line.code in BONUS_CODES:
            return reverse("bonus_period", args=[code, line.code.rpartition("_")[2], line.start_date]) + "#hours"
        if line.unit in (Unit.MONTH, Unit.EACH):
            return ""
        days = line.period.day_count
        span = "day" if days == 1 else "month" if days <= 31 else "year"
        return f"{reverse('consumption', args=[code])}?{urlencode({'span': span, 'date': str(line.last_date)})}"


@login_required
@require_safe
def document(request: Request, pk: int) -> HttpResponse:
    own = Document.objects.issued().filter(member__people=request.user).select_related("contract__point")
    shown = get_object_or_404(own.prefetch_related("lines__corrects"), pk=pk)
    context = {
        "document": shown,
        "lines": [ShownLine(line, shown.contract.point) for line in shown.lines.all()],
        "credit_cents": -shown.total_cents,
        "corrections": Document.objects.issued().filter(lines__corrects=shown).distinct(),
    }
    return render(request, "member/document.html", context)
