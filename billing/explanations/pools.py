from decimal import Decimal

from django.utils.translation import gettext as _

from billing.models.settlements import Priced
from curves import wording
from curves.rules.units import to_mwh


def _price_cap(line: Priced) -> str:
    figures = line.figures
    numbers = {
        "net": wording.euros(figures["net_cents"]),
        "ceiling": wording.euros(figures["ceiling_cents"]),
        "price": wording.price(Decimal(figures["ceiling_eur_mwh"])),
        "above": wording.euros(figures["above_cents"]),
        "count": wording.number(figures["contracts"]),
        "mwh": wording.number(to_mwh(figures["pool_wh"])),
    }
    own = _("Energy, fixed fee and Win-Win come to %(net)s, against a ceiling of %(ceiling)s (%(price)s €/MWh).")
    if not figures["above_cents"] and figures["contracts"] == 1:
        outcome = _("The ceiling is not exceeded.")
    elif figures["contracts"] == 1:
        outcome = _("The %(above)s above it are credited.")
    else:
        outcome = _("Together, %(count)s pooled contracts are %(above)s above their ceilings, shared over %(mwh)s MWh.")
    return f"{own} {outcome}" % numbers


def _off_peak_consortium(line: Priced) -> str:
    figures = line.figures
    return _(
        "The consortium drew %(actual)s of its energy off-peak, against %(typical)s in its typical curves: "
        "%(points)s points above, at %(rate)s €/MWh each. It is paid on renewal."
    ) % {
        "actual": wording.percent(Decimal(figures["actual_percent"])),
        "typical": wording.percent(Decimal(figures["typical_percent"])),
        "points": wording.number(Decimal(figures["points"])),
        "rate": wording.price(Decimal(figures["rate"])),
    }


EXPLANATIONS = {"price_cap": _price_cap, "off_peak_consortium": _off_peak_consortium}
