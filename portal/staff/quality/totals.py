from collections.abc import Sequence

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from curves import wording
from curves.files.totals import read_totals_file
from curves.models import MeterTotal
from curves.readings.totals import BANDS, store_all_totals, store_totals, withdraw_total
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.totals import Total
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.staff.closing.remedies import RemedyPage
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.forms import FileForm
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import DayField, NumberField, SearchField

BAND_NAMES = {ALL_HOURS: _("All hours"), **{band: band for band in BANDS}}
UNDO = _("To undo this, enter the earlier total again, or withdraw the new one.")


class TotalForm(forms.Form):
    point = SearchField(
        MeterTotal,
        "point",
        label=_("Supply point"),
        help_text=_(
            "For an interval meter on the hourly PUN, totals bill the month on account, and its hours true it up"
            " when they come. The other plans wait for the hours."
        ),
    )
    start = DayField(label=_("First day"))
    last = DayField(label=_("Last day"))
    band = forms.ChoiceField(
        label=_("Band"),
        choices=BAND_NAMES,
        widget=UnfoldAdminSelectWidget,
    )
    quantity = NumberField(
        label=_("Quantity"),
        help_text=_("What was used in those days: kWh, or cubic metres of gas as the meter counts them."),
        max_digits=15,
        decimal_places=3,
    )


class EnterTotal(RemedyPage):
    slug = "enter"
    title = _("Enter a total")
    intro = _("It replaces the totals of those days, which stay on record. The next settlement drafts the difference.")
    permission = "curves.add_metertotal"
    form_class = TotalForm
    prefilled = ("point", "start", "last")
    preview = Preview.ALWAYS
    undo = UNDO

    def subjects(self) -> Sequence[Subject]:
        point, start, last = self.given["point"], self.given["start"], self.given["last"]
        return list(MeterTotal.objects.filter(point=point, start_date__lte=last, last_date__gte=start))

    def carry_out(self, form: TotalForm) -> str:
        given = form.cleaned_data
        total = Total(Period.through(given["start"], given["last"]), given["band"], given["quantity"])
        return _stored(store_totals(given["point"], [total], self.request.arrived_at))


class ImportTotals(RemedyPage):
    slug = "import"
    title = _("Import totals")
    intro = _(
        "A CSV or Excel table with the columns point, from, to, band and quantity. If one row is wrong, none is"
        " stored. Totals of an interval meter on the hourly PUN bill its month on account."
    )
    icon = "upload"
    permission = "curves.add_metertotal"
    form_class = FileForm
    preview = Preview.ALWAYS
    undo = UNDO

    def subjects(self) -> Sequence[Subject]:
        return [MeterTotal]

    def carry_out(self, form: FileForm) -> str:
        return _stored(store_all_totals(read_totals_file(*form.upload()), self.request.arrived_at))


class WithdrawTotal(ObjectPage[MeterTotal]):
    slug = "withdraw"
    title = _("Withdraw this total")
    intro = _("It stays on record, and its days wait for another total. Lines already issued stand meanwhile.")
    icon = "undo"
    permission = "curves.change_metertotal"
    preview = Preview.ALWAYS
    undo = _("To undo this, enter the total again.")

    @classmethod
    def is_offered_for(cls, subject: MeterTotal) -> bool:
        return subject.replaced_at is None

    def carry_out(self, form: forms.Form) -> str:
        withdraw_total(self.subject, self.request.arrived_at)
        return str(_("The total has been withdrawn."))


@admin.register(MeterTotal)
class MeterTotalAdmin(RecordAdmin):
    purpose = _("What was used over some days, for meters that give no hours: gas, heat and small power points.")
    when_empty = _("Enter a total, or import a file of them. Meters that give hours need none.")
    pages = [EnterTotal, ImportTotals, WithdrawTotal]
    list_display = fields = ["point", "days", "shown_band", "shown_quantity", "available_at", "state"]
    list_filter = ["point__commodity", "band"]
    list_select_related = ["point__member"]
    search_fields = ["point__code", "point__member__name"]
    ordering = ["-start_date", "point__code", "band", "-pk"]

    @admin.display(description=_("days"), ordering="start_date")
    def days(self, total: MeterTotal) -> str:
        return wording.days(Period.through(total.start_date, total.last_date))

    @admin.display(description=_("band"), ordering="band")
    def shown_band(self, total: MeterTotal) -> str:
        return str(BAND_NAMES[total.band])

    @admin.display(description=_("quantity"))
    def shown_quantity(self, total: MeterTotal) -> str:
        return f"{wording.number(total.quantity)} {'m³' if total.point.commodity == 'gas' else 'kWh'}"

    @admin.display(description=_("state"), ordering="replaced_at")
    def state(self, total: MeterTotal) -> str:
        if total.replaced_at is None:
            return str(_("In force"))
        return _("Replaced or withdrawn on %(moment)s") % {"moment": wording.moment(total.replaced_at)}


def _stored(count: int) -> str:
    return _("New or changed totals: %(count)s.") % {"count": wording.number(count)}
