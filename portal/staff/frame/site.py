from collections.abc import Callable
from typing import Any

from csp.constants import UNSAFE_EVAL
from csp.decorators import csp_update
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from unfold.sites import UnfoldAdminSite


class StaffSite(UnfoldAdminSite):
    """Passwords are allauth's business alone, so that its rate limits cannot be walked around."""

    index_title = _("Today")
    index_template = "staff/index.html"

    def admin_view(self, view: Callable[..., HttpResponse], cacheable: bool = False) -> Any:
        # Unfold's Alpine.js evaluates its attributes.
        return csp_update({"script-src": [UNSAFE_EVAL]})(super().admin_view(view, cacheable))

    def get_urls(self) -> list[Any]:
        return [path("preview/<slug:key>/", self.admin_view(self.preview), name="action_preview"), *super().get_urls()]

    def preview(self, request: Any, key: str) -> HttpResponse:
        # The site is made before the models are loaded.
        from portal.actions.views import preview

        return preview(request, key, "actions/staff.html", self.each_context(request))

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))

    def logout(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("account_logout", preserve_request=True)

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("account_change_password")

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> HttpResponse:
        """Pages are grouped by subject, not by app."""
        return redirect("admin:index")
