"""Asking the supplier to maintain the substation."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminIntegerFieldWidget

from billing.contracts.extras import save_maintenance
from billing.models import Maintenance
from billing.rules.money import to_cents
from curves import wording
from curves.models import SupplyPoint, User
from portal.models import MemberRequest
from portal.requests.base import Details, Kind
from portal.ui.fields import DayField, NumberField


class TermsForm(forms.ModelForm[Maintenance]):
    start_date = DayField(label=_("First day"))
    monthly_fee_eur = NumberField(label=_("Monthly fee before VAT (€)"), min_value=Decimal("0.01"))

    class Meta:
        model = Maintenance
        fields = ["start_date", "monthly_fee_eur", "months", "waived_months"]
        widgets = dict.fromkeys(["months", "waived_months"], UnfoldAdminIntegerFieldWidget)


class MaintenanceRequest(Kind):
    name = "maintenance"
    title = _("Maintenance contract")
    intro = _("Have the supplier maintain your substation. The supplier sets the monthly fee and the first day.")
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
        return text % {**agreed, "day": wording.day(first_day), "fee": wording.euros(agreed["fee_cents"])}

    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        contract = Maintenance(point=asked.point, **terms)
        save_maintenance(contract)
        return {
            "maintenance": contract.pk,
            "start_date": contract.start_date.isoformat(),
            "fee_cents": to_cents(contract.monthly_fee_eur),
            "months": contract.months,
            "waived": contract.waived_months,
        }
