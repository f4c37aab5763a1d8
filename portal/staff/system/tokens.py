"""Every API token. Staff make those of gateways, and can revoke anyone's."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AutocompleteSelectMultiple
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from curves.models import SupplyPoint
from curves.refusals import Refusal
from portal.actions.guard import Preview
from portal.models import Scope, Token
from portal.people.tokens import ALREADY_MADE, issue_token, revoke_token
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage, UseCasePage


class GatewayForm(forms.ModelForm[Token]):
    points = forms.ModelMultipleChoiceField(
        SupplyPoint.objects.all(),
        required=False,
        label=_("supply points"),
        widget=AutocompleteSelectMultiple(Token._meta.get_field("points"), admin.site),
    )

    class Meta:
        model = Token
        fields = ["name", "points", "all_points", "requests_per_minute"]
        widgets = {
            "name": widgets.UnfoldAdminTextInputWidget,
            "all_points": widgets.UnfoldBooleanSwitchWidget,
            "requests_per_minute": widgets.UnfoldAdminIntegerFieldWidget,
        }


class NewGatewayToken(UseCasePage):
    slug = "gateway"
    title = _("New gateway token")
    intro = _("A meter gateway sends readings with it, for the points that you choose. It can read nothing.")
    icon = "add"
    permission = "portal.add_token"
    form_class = GatewayForm
    preview = Preview.ON_ITS_PAGE
    if_repeated = ALREADY_MADE

    def form_valid(self, form: GatewayForm) -> HttpResponse:
        """The secret goes straight into the answer: a message would leave it in a cookie or the session."""
        request = self.request
        try:
            with self.as_action():
                token, secret = issue_token(
                    **form.cleaned_data, scopes=[Scope.TELEMETRY], by=request.user, now=request.arrived_at
                )
        except Refusal as refusal:
            return self.refuse(form, refusal)
        self.template_name = "staff/token_secret.html"
        return self.render_to_response(self.get_context_data(form=form, token=token, secret=secret))


class RevokeToken(ObjectPage[Token]):
    slug = "revoke"
    title = _("Revoke the token")
    intro = _("Whatever uses it is refused from now on. This cannot be undone.")
    icon = "block"
    permission = "portal.change_token"
    preview = Preview.ON_ITS_PAGE

    @classmethod
    def is_offered_for(cls, subject: Token) -> bool:
        return subject.revoked_at is None

    def carry_out(self, form: Any) -> str:
        revoke_token(self.subject, self.request.arrived_at)
        return gettext("The token “%(name)s” no longer works.") % {"name": self.subject}


class RevokedFilter(admin.SimpleListFilter):
    title = _("revoked")
    parameter_name = "revoked"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("yes", _("Yes")), ("no", _("No"))]

    def queryset(self, request: Any, queryset: QuerySet[Token]) -> QuerySet[Token]:
        return queryset.filter(revoked_at__isnull=self.value() == "no") if self.value() else queryset


@admin.register(Token)
class TokenAdmin(RecordAdmin):
    purpose = _("The keys with which meter gateways and members' systems call the API.")
    when_empty = _("There is no token yet. Make one for a meter gateway here; members make their own in the portal.")
    list_display = ["name", "prefix", "holder", "last_used_at", "in_force"]
    list_filter = [RevokedFilter]
    list_select_related = ["person", "member"]
    search_fields = ["name", "prefix", "person__name", "member__name"]
    fields = readonly_fields = [
        *["name", "prefix", "holder", "in_force", "rights", "reach", "requests_per_minute"],
        *["issued_by", "issued_at", "last_used_at", "revoked_at"],
    ]
    pages = [NewGatewayToken, RevokeToken]

    @admin.display(description=_("held by"))
    def holder(self, token: Token) -> str:
        return f"{token.person}, {token.member}" if token.person else gettext("Meter gateway")

    @admin.display(description=_("working"), boolean=True)
    def in_force(self, token: Token) -> bool:
        return token.is_live

    @admin.display(description=_("rights"))
    def rights(self, token: Token) -> str:
        return " · ".join(token.scope_labels)

    @admin.display(description=_("supply points"))
    def reach(self, token: Token) -> str:
        if token.all_points:
            return gettext("every supply point, present and future")
        return ", ".join(token.reachable_points().values_list("code", flat=True))
