from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.explanations.figures import numbers, prices
from billing.models.settlements import Priced
from curves import wording


def _excess(line: Priced) -> str:
    hours = line.figures["hours_above"]
    text = ngettext("%(count)s hour above %(limit)s.", "%(count)s hours above %(limit)s.", hours)
    return text % {"count": wording.number(hours), "limit": wording.kwh(line.figures["limit_wh"])}


def _fee(line: Priced) -> str:
    figures, sentences = line.figures, []
    if "yearly" in figures:
        sentences.append(
            _("A twelfth of €%(rate)s a year.") % {"rate": wording.price(round(Decimal(figures["yearly"]), 4))}
        )
    if Decimal(figures.get("factor", 1)) != 1:
        text = _("That is the agreed €%(agreed)s, indexed by a factor of %(factor)s.")
        sentences.append(text % (prices(line, "agreed") | numbers(line, "factor")))
    if figures["days"] != figures["days_in_month"]:
        sentences.append(_("Days supplied: %(days)s of %(days_in_month)s.") % dict(figures))
    return " ".join(sentences)


EXPLANATIONS = {"energy_excess": _excess, "fixed_fee": _fee}
