from collections.abc import Sequence

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from billing.market.lighting import load_profile, read_profile
from billing.models import LightingProfile
from curves import wording
from curves.files.contents import Ambiguous, Answers
from curves.files.read import read_file
from curves.refusals import Refusal
from curves.rules.clock import Period, quarter_start
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.staff.closing.remedies import RemedyPage
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.forms import FileForm

QUESTIONS = ("stamps", "dates", "decimal", "unit")


def _question(label: StrOrPromise, **answers: StrOrPromise) -> forms.ChoiceField:
    choices = {"": _("Tell from the file"), **answers}
    return forms.ChoiceField(label=label, choices=choices, required=False, widget=UnfoldAdminSelectWidget)


class ProfileForm(FileForm):
    field_order = ["name"]

    name = forms.SlugField(
        label=_("Name"),
        help_text=_("As the contract's terms give it."),
        max_length=40,
        widget=UnfoldAdminTextInputWidget,
    )
    stamps = _question(_("Each time in the file marks"), start=_("The interval's start"), end=_("The interval's end"))
    dates = _question(_("Dates"), dmy=_("day first"), mdy=_("month first"))
    decimal = _question(_("Decimal mark"), **{",": _("comma"), ".": _("point")})
    unit = _question(_("Unit"), **{unit.lower(): unit for unit in ("kWh", "Wh", "MWh", "kW")})


class LoadProfile(RemedyPage):
    slug = "load"
    title = _("Load a profile")
    intro = _(
        "A file like one of readings, such as a table with the columns start and kWh. Only the proportions count."
        " Its hours replace those of the profile of that name, and the others stay."
    )
    icon = "upload"
    permission = "billing.add_lightingprofile"
    form_class = ProfileForm
    prefilled = ("name",)
    preview = Preview.ALWAYS
    undo = _("The hours that this replaces are not kept. To undo it, load the earlier file again.")

    def subjects(self) -> Sequence[Subject]:
        return [LightingProfile]

    def carry_out(self, form: ProfileForm) -> str:
        given = form.cleaned_data
        try:
            contents = read_file(*form.upload(), Answers(**{name: given[name] or None for name in QUESTIONS}))
        except Ambiguous as doubt:
            way_out = _("Answer in this form, or save the file with the columns start and kWh.")
            raise Refusal(*(question.text for question in doubt.questions), str(way_out)) from None
        name = given["name"].lower()
        before = read_profile(name)
        count = load_profile(name, contents, self.request.arrived_at)
        after = read_profile(name)
        replaced = sum(after[hour] != energy_wh for hour, energy_wh in before.items())
        counts = {"new": wording.number(len(after) - len(before)), "replaced": wording.number(replaced)}
        self.effect.told_in_notes.append("billing.lightingprofile")
        self.effect.notes += [_("New hours: %(new)s. Hours that change: %(replaced)s.") % counts, *contents.warnings]
        return _("Hours loaded: %(count)s.") % {"count": wording.number(count)}


@admin.register(LightingProfile)
class LightingProfileAdmin(RecordAdmin):
    purpose = _("The hours in which public lighting is on. They weight the hourly PUN for a meter with one total.")
    when_empty = _("Load one only if you supply public lighting, and give its name in the contract's terms.")
    pages = [LoadProfile]
    list_display = fields = ["name", "days", "hour_count", "loaded_at"]
    search_fields = ["name"]

    @admin.display(description=_("period"))
    def days(self, profile: LightingProfile) -> str:
        quarters = [int(quarter) for quarter in profile.hours]
        return wording.days(Period.through(quarter_start(min(quarters)).date(), quarter_start(max(quarters)).date()))

    @admin.display(description=_("hours"))
    def hour_count(self, profile: LightingProfile) -> str:
        return wording.number(len(profile.hours))
