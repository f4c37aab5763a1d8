"""A priced line on screen: its formula, how it came about, and the way to the hours behind it."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from billing.explanations import explain
from billing.models.settlements import Priced
from billing.rules.bonuses import BONUS_CODES
from billing.rules.charges import Unit
from billing.rules.money import to_euros
from curves import wording
from curves.models import SupplyPoint
from curves.rules.clock import Period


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
        figures = {"product": product, "exact": wording.number(exact, 4), "amount": wording.euros(cents)}
        is_exact = exact == to_euros(cents)
        text = "%(product)s = %(amount)s" if is_exact else _("%(product)s = %(exact)s, rounded to %(amount)s")
        return (text % figures).replace("-", "\N{MINUS SIGN}")

    @property
    def explanation(self) -> str:
        return explain(self.line)

    @property
    def links(self) -> dict[str, str]:
        """Addresses by their text. A line that rests on no consumption has none."""
        line, code = self.line, self.point.code
        if line.code in BONUS_CODES:
            period_url = reverse("bonus_period", args=[code, line.code.rpartition("_")[2], line.start_date])
            return {_("See the hours behind it"): f"{period_url}#hours"}
        if line.unit in (Unit.MONTH, Unit.EACH):
            return {}
        is_within_a_month = line.start_date in Period.month_of(line.last_date)
        span = "day" if line.period.day_count == 1 else "month" if is_within_a_month else "year"
        query = urlencode({"span": span, "date": str(line.last_date)})
        links = {_("See consumption"): f"{reverse('consumption', args=[code])}?{query}"}
        if is_within_a_month and self.point.meter == SupplyPoint.Meter.INTERVAL:
            links[_("Download every hour (CSV)")] = f"{reverse('consumption-hours', args=[code])}?{query}"
        return links
