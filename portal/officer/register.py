"""The officer's list of members and points. Who is billed, and on what terms, stays with the supplier."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max, Prefetch, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from curves.models import Member, SupplyPoint
from curves.models.members import ADDRESS
from curves.refusals import Refusal
from curves.spreadsheets import as_text
from portal.actions.edits import EditsOnlyForm
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.officer.access import officer_view
from portal.ui.downloads import Columns, csv_response, csv_text

MEMBERS_A_PAGE = 50
NEW_MEMBER = ["code", "name", "vat_number", *ADDRESS]
NEW_POINT = ["code", "name", "commodity", "meter", *ADDRESS]
HELP: dict[type[Member | SupplyPoint], dict[str, Any]] = {
    Member: {"code": gettext_lazy("A short name of your choice, in letters, digits and hyphens.")},
    SupplyPoint: {"code": gettext_lazy("As on the bill: the POD for electricity, the PDR for gas.")},
}
form_page = require_http_methods(["GET", "HEAD", "POST"])


@officer_view
@require_safe
def members(request: Request) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "").strip()
    page = Paginator(_members(search), MEMBERS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "officer/members.html", {"page": page, "search": search})


@officer_view
@require_safe
def members_csv(request: Request) -> HttpResponse:
    """A row a point, and one for a member that has none."""
    headings = [field.label for field in forms.fields_for_model(Member, NEW_MEMBER).values()]
    headings += [capfirst(_("point code")), capfirst(_("site name")), _("Contracted until")]
    headings += [f"{field.label} ({_('supply point')})" for field in forms.fields_for_model(Member, ADDRESS).values()]
    listed = Member.objects.values("pk", "points").annotate(until=Max("points__supplies__last_date"))
    of_point = ["points__code", "points__name", "until", *(f"points__{part}" for part in ADDRESS)]
    rows = list(listed.values_list(*NEW_MEMBER, *of_point).order_by("name", "points__code"))
    columns: Columns = {str(heading): [as_text(row[place]) for row in rows] for place, heading in enumerate(headings)}
    return csv_response(csv_text(columns), "members.csv")


@officer_view
@form_page
def add_member(request: Request) -> HttpResponse:
    return _edit(request, Member(), NEW_MEMBER, _("Add a member"))


@officer_view
@form_page
def edit_member(request: Request, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk)
    return _edit(request, member, ADDRESS, _("Change the address"), str(member))


@officer_view
@form_page
def add_point(request: Request, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk)
    return _edit(request, SupplyPoint(member=member), NEW_POINT, _("Add a point"), str(member))


@officer_view
@form_page
def edit_point(request: Request, code: str) -> HttpResponse:
    point = get_object_or_404(SupplyPoint, code=code)
    return _edit(request, point, ["name", *ADDRESS], _("Change the site's name or address"), code)


def _members(search: str) -> QuerySet[Member]:
    points = SupplyPoint.objects.annotate(until=Max("supplies__last_date")).order_by("code")
    matching = SupplyPoint.objects.filter(Q(code__icontains=search) | Q(name__icontains=search)).values("member")
    found = Q(name__icontains=search) | Q(vat_number=search) | Q(city__icontains=search) | Q(pk__in=matching)
    return Member.objects.filter(found).order_by("name", "pk").prefetch_related(Prefetch("points", points))


def _edit(request: Request, entry: Member | SupplyPoint, fields: list[str], title: str, of: str = "") -> HttpResponse:
    form_class: Any = forms.modelform_factory(type(entry), EditsOnlyForm, fields=fields, help_texts=HELP[type(entry)])
    form = form_class(request.POST if request.method == "POST" else None, instance=entry, label_suffix="")
    is_new = entry.pk is None
    if form.is_valid():
        back_url, subjects = reverse("officer_members"), [] if is_new else [entry]
        try:
            with action(request, title, back_url=back_url, subjects=subjects, preview=Preview.ON_ITS_PAGE):
                entry.save()
        except Refusal as refusal:
            for cause in refusal.causes:
                form.add_error(None, cause)
        else:
            messages.success(request, _("The list is up to date: %(entry)s.") % {"entry": entry})
            return redirect(back_url)
    return render(request, "officer/form.html", {"form": form, "title": title, "of": of, "is_new": is_new})
