"""Terms that are allowed, but that staff may want to look at again."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from billing.models import Contract
from billing.plans.pun_hourly import PunTerms, usual_losses_percent
from billing.rates.store import read_rates
from curves import wording


def unusual_losses(contract: Contract, today: date) -> str | None:
    terms = contract.plan_terms.on(today)
    if not isinstance(terms, PunTerms) or terms.losses_percent == (usual := usual_losses_percent(terms.voltage)):
        return None
    text = _("This contract bills losses of %(agreed)s. The usual figure at its voltage is %(usual)s.")
    return text % {"agreed": wording.percent(terms.losses_percent), "usual": wording.percent(usual)}


def remarks_on_terms(contract: Contract, today: date) -> Iterator[str]:
    if losses := unusual_losses(contract, today):
        yield losses
    rate_class = contract.plan_terms.on(today).rate_class
    if rate_class and all(rate.rate_class != rate_class for rate in read_rates(contract.plan_code)):
        yield _("No rate of this plan has the class %(name)s, so the full rates apply.") % {"name": rate_class}
