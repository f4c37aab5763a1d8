"""People, their authorisations and their codes. Staff never type a password or see a code."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import Group
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from curves import codes
from curves.models import Authorisation, User
from portal.actions.guard import Preview
from portal.http import Request
from portal.people import access, invitations
from portal.people.roles import role_name
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.pages import ObjectPage
from portal.staff.members.second_factor import ResetSecondFactor
from portal.staff.members.visits import SeeAsPerson

RIGHTS = ["is_staff", "is_superuser", "groups"]
ROLES = {"is_staff": _("Staff"), "is_officer": _("Consortium officer"), "is_manager": _("Manager")}


class Authorise(ObjectPage[User]):
    slug = "authorise"
    title = _("Authorise")
    intro = _("Go ahead only if the member has authorised this person in writing to change its curves.")
    icon = "verified_user"
    permission = "curves.add_authorisation"
    preview = Preview.ALWAYS
    undo = _("You can revoke the authorisation at any time.")

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return subject.is_active and subject.member_id is not None and codes.authorisation_of(subject) is None

    def carry_out(self, form: forms.Form) -> str:
        codes.authorise(self.subject, self.request.arrived_at)
        return _("%(person)s is authorised, and needs a personal code to confirm curves.") % {"person": self.subject}


class IssueCode(ObjectPage[User]):
    slug = "issue_code"
    title = _("Issue a personal code")
    intro = _("Any earlier code stops working. The person collects the new one in the portal: you never see it.")
    icon = "key"
    permission = "curves.change_authorisation"
    preview = Preview.ALWAYS
    undo = _("An earlier code cannot be brought back.")

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return codes.authorisation_of(subject) is not None

    def carry_out(self, form: forms.Form) -> str:
        access.issue_code(self.subject, by=self.request.user, now=self.request.arrived_at)
        return _("A new code is waiting for %(person)s in the portal.") % {"person": self.subject}


class Revoke(ObjectPage[User]):
    slug = "revoke"
    title = _("Revoke the authorisation")
    intro = _("The personal code stops working at once. The person can still sign in and look.")
    icon = "block"
    permission = "curves.change_authorisation"
    preview = Preview.ALWAYS
    undo = _("You can authorise the person again. They will need a new code.")

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return codes.authorisation_of(subject) is not None

    def carry_out(self, form: forms.Form) -> str:
        access.revoke(self.subject, by=self.request.user, now=self.request.arrived_at)
        return _("%(person)s can no longer change curves.") % {"person": self.subject}


class Invite(ObjectPage[User]):
    slug = "invite"
    title = _("Send the invitation")
    intro = _("The person is mailed a link with which to choose a password.")
    icon = "mail"
    permission = "curves.change_user"

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return subject.is_active and not subject.has_usable_password()

    def carry_out(self, form: forms.Form) -> str:
        invitations.send_invitation(self.subject, by=self.request.user, now=self.request.arrived_at)
        return _("An invitation is on its way to %(person)s.") % {"person": self.subject}


class CodeStateFilter(admin.SimpleListFilter):
    title = _("personal code")
    parameter_name = "code"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return Authorisation.CodeState.choices

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(code_state=self.value()) if self.value() else queryset


class RoleFilter(admin.SimpleListFilter):
    title = _("role")
    parameter_name = "role"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return ROLES.items()

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(**{flag: True}) if (flag := self.value()) in ROLES else queryset


class RolesField(forms.ModelMultipleChoiceField[Group]):
    def label_from_instance(self, obj: Group) -> str:
        return role_name(obj.name)


class PersonForm(forms.ModelForm[User]):
    class Meta:
        help_texts = {
            "email": _("People choose their own password, from an invitation. A new address voids their code."),
            "member": _("Moving a person to another member ends their authorisation and their role as manager."),
        }

    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()

    def clean(self) -> None:
        super().clean()
        is_staff = self.cleaned_data.get("is_staff", self.instance.is_staff)
        member, is_officer = self.cleaned_data.get("member"), self.cleaned_data.get("is_officer")
        if not (is_staff or is_officer or member or "member" in self.errors):
            self.add_error("member", _("Choose a member. Only staff and consortium officers have none."))
        if is_officer and member:
            self.add_error("is_officer", _("A consortium officer belongs to no member. Use a separate account."))
        if self.cleaned_data.get("is_manager") and not member:
            self.add_error("is_manager", _("Only a member's person can be its manager."))


@admin.register(User)
class PersonAdmin(StaffAdmin):
    purpose = _("Everyone who can sign in: members' people, consortium officers and staff.")
    when_empty = _("There is nobody yet. Invite a member's people from its checklist.")
    form = PersonForm
    preview = Preview.ALWAYS
    undo = _("You can change this again on the person's page. A password, code or token that ends does not come back.")
    list_display = ["name", "email", "member", "role", "authorisation", "is_active"]
    list_filter = [RoleFilter, CodeStateFilter, "is_active"]
    list_select_related = ["member"]
    search_fields = ["name", "email", "member__name", "member__code"]
    autocomplete_fields = ["member"]
    pages = [Invite, Authorise, IssueCode, Revoke, ResetSecondFactor, SeeAsPerson]

    def get_queryset(self, request: Request) -> QuerySet[User]:
        people: QuerySet[User] = super().get_queryset(request)
        standing = Authorisation.objects.filter(person=OuterRef("pk"), member=F("person__member"), revoked_at=None)
        return people.annotate(code_state=Subquery(standing.values("code_state")))

    def get_fieldsets(self, request: Request, obj: User | None = None) -> list[Any]:
        fields = ["name", "email", "member", "language", "is_active", "is_manager", "is_officer"]
        fieldsets: list[Any] = [(None, {"fields": fields})]
        if obj:
            fieldsets.append((_("Access"), {"fields": ["authorisation", "last_login"]}))
        if request.user.is_superuser:
            fieldsets.append((_("Staff rights"), {"fields": RIGHTS}))
        return fieldsets

    def formfield_for_manytomany(self, db_field: Any, request: Request, **kwargs: Any) -> Any:
        roles, widget = Group.objects.order_by("name"), UnfoldAdminCheckboxSelectMultipleWidget
        return RolesField(roles, required=False, label=_("Staff roles"), widget=widget)

    def get_readonly_fields(self, request: Request, obj: User | None = None) -> list[str]:
        # Nobody locks themselves out.
        return ["authorisation", "last_login", *(["is_active", *RIGHTS] if obj == request.user else [])]

    def has_change_permission(self, request: Request, obj: User | None = None) -> bool:
        """Whoever changes an e-mail address can reset its password, so only superusers change those with rights."""
        if obj and not request.user.is_superuser and (obj.is_staff or obj.is_superuser):
            return False
        return bool(super().has_change_permission(request, obj))

    def has_delete_permission(self, request: Request, obj: User | None = None) -> bool:
        return False

    def save_model(self, request: Request, obj: User, form: PersonForm, change: bool) -> None:
        if not change:
            obj.set_unusable_password()
            obj.save()
            return
        access.save_person(obj, by=request.user, now=request.arrived_at)
        notes = self.effect_of(request).notes
        if "email" in form.changed_data:
            notes.append(gettext("The old address is told by mail."))
        if "member" in form.changed_data and form.cleaned_data["is_manager"] and not obj.is_manager:
            notes.append(gettext("A manager who moves is not a manager of the new member until you make them one."))

    @admin.display(description=_("role"))
    def role(self, person: User) -> str | None:
        return next((str(name) for flag, name in ROLES.items() if getattr(person, flag)), None)

    @admin.display(description=_("personal code"), ordering="code_state")
    def authorisation(self, person: User) -> str:
        if person.member_id is None:
            return self.empty_value_display
        state = getattr(person, "code_state", None)
        return str(Authorisation.CodeState(state).label if state else _("Not authorised"))
