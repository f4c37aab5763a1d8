from django.contrib import admin
from django.db.models import Count, QuerySet
from django.utils.translation import gettext_lazy as _

from billing.models import Contract, Document, Statement
from curves.models import Member, SupplyPoint, User
from portal.http import Request
from portal.staff.base import StaffAdmin


@admin.register(Member)
class MemberAdmin(StaffAdmin):
    list_display = ["name", "code", "vat_number", "city", "group", "points_supplied"]
    list_filter = ["province", "group"]
    search_fields = ["name", "code", "vat_number", "city"]
    ordering = ["name"]
    fieldsets = [
        (None, {"fields": ["name", "code", "vat_number", "group", "language"]}),
        (_("Registered office"), {"fields": ["address", "postcode", "city", "province"]}),
        (_("E-invoices"), {"fields": ["tax_code", "recipient_code", "pec"]}),
    ]
    related_lists = [
        (User, "member"),
        (SupplyPoint, "member"),
        (Contract, "point__member"),
        (Document, "member"),
        (Statement, "member"),
    ]

    def get_queryset(self, request: Request) -> QuerySet[Member]:
        members: QuerySet[Member] = super().get_queryset(request)
        return members.annotate(point_count=Count("points"))

    @admin.display(description=_("supply points"), ordering="point_count")
    def points_supplied(self, member: Member) -> int:
        return int(member.point_count)  # type: ignore[attr-defined]
