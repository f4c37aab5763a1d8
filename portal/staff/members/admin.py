from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from billing.models import Contract, Declaration, Document, Statement
from curves.models import Member, SupplyPoint, User
from portal.http import Request
from portal.staff.frame.base import StaffAdmin
from portal.staff.members.onboarding.checklist import Checklist, papers_of
from portal.staff.members.onboarding.steps import TakeOn, step_urls


@admin.register(Member)
class MemberAdmin(StaffAdmin):
    purpose = _("The companies of the consortium.")
    when_empty = _("There is no member yet. Choose “Take on a member”: a checklist leads through the rest.")
    undo = _("To undo this, change it back on the same page. Its history keeps the old values.")
    list_display = ["name", "code", "vat_number", "city", "group", "points_supplied"]
    list_filter = ["province", "group"]
    search_fields = ["name", "code", "vat_number", "city"]
    ordering = ["name"]
    fieldsets = [
        (None, {"fields": ["name", "code", "vat_number", "iban", "group", "language"]}),
        (_("Registered office"), {"fields": ["address", "postcode", "city", "province"]}),
        (_("E-invoices"), {"fields": ["tax_code", "recipient_code", "pec"]}),
    ]
    change_form_after_template = "staff/onboarding/papers.html"
    show_add_link = False  # Taking on adds one.
    pages = [TakeOn, Checklist]
    related_lists = [
        (User, "member"),
        (SupplyPoint, "member"),
        (Contract, "point__member"),
        (Declaration, "member"),
        (Document, "member"),
        (Statement, "member"),
    ]

    def get_urls(self) -> list[URLPattern]:
        return [*step_urls(self.admin_site), *super().get_urls()]

    def object_context(self, request: Request, subject: Member) -> dict[str, Any]:
        return {"papers": papers_of(subject), "show_delete": not (subject.points.exists() or subject.people.exists())}

    def get_queryset(self, request: Request) -> QuerySet[Member]:
        members: QuerySet[Member] = super().get_queryset(request)
        return members.annotate(point_count=Count("points"))

    @admin.display(description=_("supply points"), ordering="point_count")
    def points_supplied(self, member: Member) -> int:
        return int(member.point_count)  # type: ignore[attr-defined]
