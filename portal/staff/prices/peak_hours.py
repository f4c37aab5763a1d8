"""Terna's yearly lists of peak hours."""

from collections.abc import Sequence
from itertools import groupby

from django.contrib import admin
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.models import PeakHours
from billing.rates.peak_hours import import_peak_hours, read_peak_hours
from curves import wording
from curves.rules.clock import quarter_start
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.staff.closing.remedies import RemedyPage
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.forms import FileForm

USUAL_HOURS = 500


class ImportPeakHours(RemedyPage):
    slug = "import"
    title = _("Import peak hours")
    intro = _(
        "A CSV or Excel file with the column start, and a row for each peak hour, such as 16/11/2026 17:00 for the hour"
        " from 17:00 to 18:00. It replaces the whole list of each year that it has an hour of."
    )
    icon = "upload_file"
    permission = "billing.add_peakhours"
    form_class = FileForm
    preview = Preview.ALWAYS
    undo = _("The hours that this replaces are not kept. To undo it, load the earlier file again.")

    def subjects(self) -> Sequence[Subject]:
        return [PeakHours]

    def carry_out(self, form: FileForm) -> str:
        before, changed = read_peak_hours(), import_peak_hours(*form.upload())
        self.effect.told_in_notes.append("billing.peakhours")
        for each in changed:
            old, new = set(before.get(each.year, ())), set(each.hours)
            counts = {"year": each.year, "count": len(new), "added": len(new - old), "removed": len(old - new)}
            note = gettext("Peak hours of %(year)s: %(count)s. Added: %(added)s. Removed: %(removed)s.")
            self.effect.notes.append(note % counts)
            if len(new) != USUAL_HOURS:
                doubt = gettext("A year usually has %(usual)s peak hours. Check that the list of %(year)s is whole.")
                self.effect.doubts.append(doubt % {"usual": USUAL_HOURS, "year": each.year})
        return gettext("Lists of peak hours added or changed: %(count)s.") % {"count": len(changed)}


@admin.register(PeakHours)
class PeakHoursAdmin(RecordAdmin):
    purpose = _("The hours in which the capacity charge is high. Terna lists them once a year.")
    when_empty = _("Import a year's list if a rate holds for peak hours, or for the other hours.")
    pages = [ImportPeakHours]
    list_display = ["__str__", "hour_count"]
    fields = ["hour_count", "listed"]

    @admin.display(description=_("hours"))
    def hour_count(self, year: PeakHours) -> str:
        return wording.number(len(year.hours))

    @admin.display(description=_("Start of each hour"))
    def listed(self, year: PeakHours) -> str:
        days = groupby(map(quarter_start, year.hours), lambda start: start.date())
        rows = ((wording.day(day), ", ".join(f"{start:%H:%M}" for start in starts)) for day, starts in days)
        return format_html_join("", "<div>{}: {}</div>", rows)
