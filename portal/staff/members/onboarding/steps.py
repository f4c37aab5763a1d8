"""The checklist's steps. Most are the admin's ordinary pages, told whom they are for and where to return."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib.admin import AdminSite
from django.db import transaction
from django.db.models import Model
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, resolve, reverse
from django.utils.formats import get_format
from django.utils.translation import gettext_lazy as _

from billing.models import Contract
from curves.models import Import, Member, SupplyPoint, User
from curves.models.members import ADDRESS
from curves.planning.typical import propose_typical
from curves.rules.clock import local_date
from curves.rules.suggestion import Proposal
from curves.rules.units import to_kwh
from portal.actions.staleness import Subject
from portal.models import SignedPaper
from portal.people.attachments import store_attachment
from portal.people.invitations import invite
from portal.staff.contracts.admin import NewContract
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.imports.pages import Review, Upload
from portal.staff.members.onboarding.checklist import checklist_url
from portal.staff.members.onboarding.forms import InvitationForm, PaperForm
from portal.staff.members.people import Authorise, IssueCode
from portal.staff.planning.curves import EnterTypicalCurve, grid


class TakeOn(UseCasePage):
    slug = "take_on"
    title = _("Take on a member")
    intro = _("Start with the company. A checklist then leads through the rest, and you can stop and resume at will.")
    icon = "add_business"
    permission = "curves.add_member"
    template_name = "staff/onboarding/company.html"

    def get_form_class(self) -> Any:
        return self.model_admin.get_form(self.request)

    def carry_out(self, form: forms.ModelForm[Member]) -> str:
        self.member = form.save()
        return ""

    def get_success_url(self) -> str:
        return checklist_url(self.member.pk)


class MemberStep(ObjectPage[Member]):
    def subjects(self) -> Sequence[Subject]:
        """Adding to a member does not depend on its details."""
        return ()

    def back_url(self) -> str:
        return checklist_url(self.subject.pk)


class AddPoint(MemberStep):
    title = _("Add a supply point")
    intro = _("The code is the POD for electricity and the PDR for gas.")
    permission = "curves.add_supplypoint"

    def get_form(self, form_class: Any = None) -> Any:
        points = self.model_admin.admin_site.get_model_admin(SupplyPoint)
        form = points.get_form(self.request, fields=["commodity", "code", "name", "meter", *ADDRESS])
        return form(instance=SupplyPoint(member=self.subject), **self.get_form_kwargs())

    def carry_out(self, form: forms.ModelForm[SupplyPoint]) -> str:
        return _("%(point)s is added.") % {"point": form.save()}


class AttachPaper(MemberStep):
    title = _("Attach a signed paper")
    intro = _("It is listed on the member's page.")
    permission = "curves.change_member"
    form_class = PaperForm

    def get_initial(self) -> dict[str, Any]:
        return {"kind": self.request.GET.get("kind")}

    @transaction.atomic
    def carry_out(self, form: PaperForm) -> str:
        stored = store_attachment(form.cleaned_data["file"], self.subject, self.request.user, self.request.arrived_at)
        SignedPaper.objects.create(attachment=stored, kind=form.cleaned_data["kind"])
        return _("“%(name)s” is kept with the member.") % {"name": stored}


class Invite(MemberStep):
    title = _("Invite a person")
    intro = _("The person gets a link by e-mail, and chooses a password.")
    permission = "curves.add_user"
    form_class = InvitationForm

    def get_initial(self) -> dict[str, Any]:
        return {"is_manager": not self.subject.people.filter(is_manager=True, is_active=True).exists()}

    def carry_out(self, form: InvitationForm) -> str:
        person = invite(self.subject, **form.cleaned_data, by=self.request.user, now=self.request.arrived_at)
        return _("An invitation is on its way to %(email)s.") % {"email": person.email}


class PointStep(UseCasePage):
    """For a page that makes something new for the point."""

    @cached_property
    def point(self) -> SupplyPoint:
        return get_object_or_404(SupplyPoint, pk=self.kwargs["pk"])

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.initial["point"], form.fields["point"].disabled = self.point.pk, True
        return form

    def back_url(self) -> str:
        return checklist_url(self.point.member_id)


class EnterContract(PointStep, NewContract):
    def intended_point(self) -> SupplyPoint:
        return self.point

    def carry_out(self, form: Any) -> str:
        super().carry_out(form)
        return str(_("The contract is stored."))

    def get_success_url(self) -> str:
        return self.back_url()


class UploadHistory(PointStep, Upload):
    title = _("Upload the history")
    intro = _("The point's past readings, by hour or quarter-hour. The last sixteen weeks shape the typical curve.")

    def get_initial(self) -> dict[str, Any]:
        return {"as_history": True}

    def get_success_url(self) -> str:
        following = resolve(super().get_success_url())
        if following.url_name == "curves_import_review":
            return reverse("admin:take_on_review", kwargs=following.kwargs)
        return self.back_url()


class ReviewHistory(Review):
    def back_url(self) -> str:
        return checklist_url(self.subject.point.member_id) if self.subject.point else super().back_url()


class AgreeCurve(EnterTypicalCurve):
    """The proposal fills the form, so that what is stored is what was seen."""

    title = _("Agree the typical curve")
    template_name = "staff/onboarding/curve.html"

    @cached_property
    def proposal(self) -> Proposal | None:
        return propose_typical(self.subject, local_date(self.request.arrived_at))

    def get_initial(self) -> dict[str, Any]:
        days = self.proposal.values_wh.reshape(7, 24).tolist() if self.proposal else []
        text = "\n".join("\t".join(f"{to_kwh(wh):f}" for wh in hours) for hours in days)
        return super().get_initial() | {"values_wh": text.replace(".", get_format("DECIMAL_SEPARATOR"))}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(grid=self.proposal and grid(self.proposal.values_wh), **kwargs)

    def back_url(self) -> str:
        return checklist_url(self.subject.member_id)


class PersonStep(ObjectPage[User]):
    def back_url(self) -> str:
        return checklist_url(self.subject.member_id) if self.subject.member_id else super().back_url()


class AuthorisePerson(PersonStep, Authorise):
    pass


class IssueFirstCode(PersonStep, IssueCode):
    pass


STEPS: dict[str, tuple[type[UseCasePage], type[Model]]] = {
    "point": (AddPoint, Member),
    "contract": (EnterContract, Contract),
    "history": (UploadHistory, Import),
    "review": (ReviewHistory, Import),
    "curve": (AgreeCurve, SupplyPoint),
    "paper": (AttachPaper, Member),
    "invite": (Invite, Member),
    "authorise": (AuthorisePerson, User),
    "issue_code": (IssueFirstCode, User),
}


def step_urls(site: AdminSite) -> list[URLPattern]:
    """Each step works under the admin, and so under the rights, of the model that it is listed with."""
    return [
        path(
            f"take_on/{name}/<int:pk>/",
            site.admin_view(page.as_view(model_admin=site.get_model_admin(model))),
            name=f"take_on_{name}",
        )
        for name, (page, model) in STEPS.items()
    ]
