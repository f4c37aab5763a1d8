"""The site terms: a version is published, never edited, so that each acceptance keeps its meaning."""

from collections.abc import Sequence

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextareaWidget

from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.models import SiteTerms, TermsAcceptance
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import UseCasePage


class SiteTermsForm(forms.ModelForm[SiteTerms]):
    class Meta:
        model = SiteTerms
        fields = ["text_it", "text_en"]
        widgets = dict.fromkeys(fields, UnfoldAdminTextareaWidget)


class Publish(UseCasePage):
    slug = "publish"
    title = _("Publish a new version")
    intro = _("It is in force at once and cannot be edited. Members' people must accept it before they go on.")
    icon = "publish"
    permission = "portal.add_siteterms"
    form_class = SiteTermsForm
    preview = Preview.ALWAYS
    undo = _("A version cannot be withdrawn. To correct it, publish another, which everyone must accept again.")

    def subjects(self) -> Sequence[Subject]:
        return [SiteTerms]

    def get_initial(self) -> dict[str, str]:
        latest = SiteTerms.objects.first()
        return {"text_it": latest.text_it, "text_en": latest.text_en} if latest else {}

    def carry_out(self, form: SiteTermsForm) -> str:
        form.instance.published_by, form.instance.published_at = self.request.user, self.request.arrived_at
        return _("Published: %(terms)s.") % {"terms": form.save()}


@admin.register(SiteTerms)
class SiteTermsAdmin(RecordAdmin):
    purpose = _("The terms that members' people accept before they use the portal. The latest version is in force.")
    when_empty = _("No version is published, so nobody is asked to accept any. Choose “Publish a new version”.")
    list_display = ["__str__", "published_at", "published_by"]
    list_select_related = ["published_by"]
    pages = [Publish]
    related_lists = [(TermsAcceptance, "terms__id__exact")]


@admin.register(TermsAcceptance)
class TermsAcceptanceAdmin(RecordAdmin):
    purpose = _("Who accepted which version of the site terms.")
    when_empty = _("Nobody has accepted any yet. People are asked when they next open the portal.")
    list_display = ["person", "person__member", "terms", "accepted_at"]
    list_select_related = ["person__member", "terms"]
    search_fields = ["person__name", "person__email", "person__member__name"]
