"""What is done and what is left. Nothing records the progress, so anyone can take it up at any time."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.models import Supplier
from curves.models import Authorisation, Curve, Import, Member, Supply
from curves.models.readings import ReadingDay
from curves.rules.in_force import Reach
from portal.models import SignedPaper
from portal.staff.frame.pages import ObjectPage


class Action(NamedTuple):
    title: StrOrPromise
    url: str
    permission: str


class Item(NamedTuple):
    text: StrOrPromise
    is_done: bool
    action: Action | None = None
    is_optional: bool = False

    @property
    def is_left(self) -> bool:
        return not (self.is_done or self.is_optional)


def checklist_url(member_id: int | None) -> str:
    return reverse("admin:curves_member_checklist", args=[member_id])


def papers_of(member: Member) -> QuerySet[SignedPaper]:
    return SignedPaper.objects.filter(attachment__member=member).select_related("attachment")


class Checklist(ObjectPage[Member]):
    slug = "checklist"
    title = _("Checklist")
    icon = "checklist"
    permission = "curves.view_member"
    template_name = "staff/onboarding/checklist.html"
    http_method_names = ["get", "head"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        steps = checklist(self.subject)
        left = [item for _title, items in steps for item in items if item.is_left]
        rights = self.request.user.get_all_permissions()
        next_up = next((item for item in left if item.action and item.action.permission in rights), None)
        return super().get_context_data(steps=steps, left=left, next_up=next_up, rights=rights, **kwargs)


def checklist(member: Member) -> list[tuple[StrOrPromise, list[Item]]]:
    own = {"point": OuterRef("pk")}
    points = list(
        member.points.annotate(
            has_contract=Exists(Supply.objects.filter(**own)),
            needs_curve=Exists(Supply.objects.filter(**own, has_curves=True)),
            has_curve=Exists(Curve.objects.filter(**own, reach=Reach.TYPICAL)),
            has_history=Exists(ReadingDay.objects.filter(**own).exclude(batch__state=Import.State.WITHDRAWN)),
        )
    )
    return [
        (_("Company"), list(_company(member))),
        (_("Supply points"), list(_points(member, points))),
        (_("Contracts"), [_contract(point) for point in points]),
        (_("History and typical curve"), [item for point in points if point.needs_curve for item in _curve(point)]),
        (_("Signed papers"), list(_papers(member))),
        (_("People"), list(_people(member, needs_code=any(point.needs_curve for point in points)))),
    ]


def _action(title: StrOrPromise, step: str, subject: Any, permission: str, query: str = "") -> Action:
    return Action(title, reverse(f"admin:take_on_{step}", args=[subject.pk]) + query, permission)


def _company(member: Member) -> Iterator[Item]:
    change = Action(
        _("Open the company"), reverse("admin:curves_member_change", args=[member.pk]), "curves.view_member"
    )
    yield Item(f"{member.name} · {member.vat_number}", True, change)
    if not Supplier.objects.exists():
        enter = Action(_("Supplier"), reverse("admin:billing_supplier_add"), "billing.add_supplier")
        yield Item(_("Documents need the supplier's details. Enter them first."), False, enter)


def _points(member: Member, points: list[Any]) -> Iterator[Item]:
    yield Item(
        ", ".join(map(str, points)) or _("The member has no supply point yet."),
        bool(points),
        _action(_("Add a supply point"), "point", member, "curves.add_supplypoint"),
    )


def _contract(point: Any) -> Item:
    enter = _action(_("Enter the contract"), "contract", point, "billing.add_contract")
    return Item(str(point), point.has_contract, None if point.has_contract else enter)


def _curve(point: Any) -> Iterator[Item]:
    upload = _action(_("Upload the history"), "history", point, "curves.add_import")
    yield Item(gettext("Past readings of %(point)s") % {"point": point}, point.has_history, upload, is_optional=True)
    agree = None if point.has_curve else _action(_("Agree the typical curve"), "curve", point, "curves.add_curve")
    yield Item(gettext("Typical curve of %(point)s") % {"point": point}, point.has_curve, agree)


def _papers(member: Member) -> Iterator[Item]:
    latest = {paper.kind: paper for paper in papers_of(member)}
    for kind in SignedPaper.Kind:
        text = f"{kind.label} · {latest[kind].attachment}" if kind in latest else kind.label
        yield Item(text, kind in latest, _action(_("Attach"), "paper", member, "curves.change_member", f"?kind={kind}"))


def _people(member: Member, *, needs_code: bool) -> Iterator[Item]:
    people = list(member.people.filter(is_active=True))
    states = dict(member.authorisations.filter(revoked_at=None).values_list("person", "code_state"))
    usable = {Authorisation.CodeState.WAITING, Authorisation.CodeState.ACTIVE}
    someone_can_plan = any(states.get(person.pk) in usable for person in people)
    yield Item(
        ", ".join(map(str, people)) or _("Nobody has been invited yet."),
        bool(people),
        _action(_("Invite a person"), "invite", member, "curves.add_user"),
    )
    for person in people if needs_code else ():
        action = None
        if (state := states.get(person.pk)) is None:
            action = _action(_("Authorise"), "authorise", person, "curves.add_authorisation")
        elif state not in usable:
            action = _action(_("Issue a personal code"), "issue_code", person, "curves.change_authorisation")
        text = gettext("Personal code of %(person)s") % {"person": person}
        yield Item(text, state in usable, action, is_optional=someone_can_plan)
