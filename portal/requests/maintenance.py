"""Asking the supplier to maintain the substation."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminIntegerFieldWidget, UnfoldAdminTextInputWidget

from billing.contracts.extras import objection_to_maintenance, save_maintenance
from billing.models import Maintenance
from billing.rules.money import to_cents, to_euros
from curves import wording
from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.models import MemberRequest
from portal.requests.base import Details, QuotedKind
from portal.ui.fields import DayField, NumberField

USUALLY_OPEN = timedelta(days=30)


class TermsForm(forms.ModelForm[Maintenance]):
    start_date = DayField(label=_("First day"))
    monthly_fee_eur = NumberField(label=_("Monthly fee before VAT (€)"), min_value=Decimal("0.01"))
    open_until = forms.DateTimeField(
        label=_("Can be accepted until"),
        help_text=_("Leave it empty for 30 days."),
        required=False,
        widget=UnfoldAdminTextInputWidget({"type": "datetime-local"}),
    )

    class Meta:
        model = Maintenance
        fields = ["start_date", "monthly_fee_eur", "months", "waived_months"]
        widgets = dict.fromkeys(["months", "waived_months"], UnfoldAdminIntegerFieldWidget)


def _offered(asked: MemberRequest, quote: Details) -> Maintenance:
    """The contract that the quote would make, not stored yet. Raises `Refusal`."""
    contract = Maintenance(
        point=asked.point,
        start_date=date.fromisoformat(quote["start_date"]),
        monthly_fee_eur=to_euros(quote["fee_cents"]),
        months=quote["months"],
        waived_months=quote["waived"],
    )
    if contract.start_date < (earliest := local_date(asked.asked_at).replace(day=1)):
        cause = gettext("Maintenance starts no earlier than the month of the request. Choose %(day)s or a later day.")
        raise Refusal(cause % {"day": wording.day(earliest)})
    if objection := objection_to_maintenance(contract):
        raise Refusal(objection)
    return contract


class MaintenanceRequest(QuotedKind):
    name = "maintenance"
    title = _("Maintenance contract")
    intro = _(
        "Have the supplier maintain your substation. The supplier quotes a monthly fee and a first day, "
        "and nothing is billed unless you accept."
    )
    permission = "billing.add_maintenance"
    acceptance_form = TermsForm

    def offered_to(self, points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
        return points.filter(commodity=SupplyPoint.Commodity.ELECTRICITY)

    def obstacles(self, point: SupplyPoint, today: date) -> list[str]:
        if point.commodity == SupplyPoint.Commodity.ELECTRICITY:
            return []
        return [gettext("Only an electricity point has a substation to maintain.")]

    def summary(self, asked: MemberRequest) -> str:
        if not (agreed := asked.outcome):
            return gettext("Maintain the substation.")
        text = gettext("From %(day)s, at %(fee)s a month before VAT. Months: %(months)s, of which free: %(waived)s.")
        first_day = date.fromisoformat(agreed["start_date"])
        figures = {**agreed, "day": wording.day(first_day), "fee": wording.euros(agreed["fee_cents"])}
        return self.with_expiry(text % figures, asked)

    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        if (open_until := terms.get("open_until") or now + USUALLY_OPEN) <= now:
            raise Refusal(gettext("Choose a moment in the future."))
        offer = Maintenance(**{name: value for name, value in terms.items() if name != "open_until"})
        quote = {
            "start_date": offer.start_date.isoformat(),
            "fee_cents": to_cents(offer.monthly_fee_eur),
            "months": offer.months,
            "waived": offer.waived_months,
            "open_until": open_until.isoformat(),
        }
        _offered(asked, quote)
        return quote

    def take_up(self, asked: MemberRequest) -> None:
        save_maintenance(_offered(asked, asked.outcome))
