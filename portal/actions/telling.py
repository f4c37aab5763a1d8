"""Telling members that staff have changed their issued months: on their page, and by mail where it costs them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from operator import attrgetter

from django.urls import reverse
from django.utils.translation import gettext as _

from billing.models import Contract, Line, Settlement
from billing.previews.amounts import gross_by_month
from curves.actions import Action
from curves.models import User
from curves.rules.clock import local_date
from portal.actions.effects import Effect
from portal.audit.wording import kind_name
from portal.mail.choices import readers
from portal.mail.kinds import KINDS
from portal.mail.outbox import post
from portal.models import AuditEntry, CorrectionNotice

_Month = tuple[int, date]
"""A contract's id, and one of its months."""


@dataclass(frozen=True)
class Announcement:
    """One action, as one member is told of it."""

    notices: list[CorrectionNotice]

    @property
    def done_at(self) -> datetime:
        return self.notices[0].done_at

    @property
    def day(self) -> date:
        return local_date(self.done_at)

    @property
    def what(self) -> str:
        notice = self.notices[0]
        if notice.use_case in Action.values:
            return str(Action(notice.use_case).label)
        return kind_name(notice.model) if notice.model else _("Billing data")


@dataclass(frozen=True)
class Audience:
    members: list[str]
    mailed: list[str]


def audience_of(effect: Effect) -> Audience:
    """Whom `tell_members` would tell."""
    by_member = _by_member(_notices(effect)[0])
    names = {each.member_id: each.member for each in effect.contracts}
    mailed = [str(person) for own in by_member.values() for person in _to_mail(own)]
    return Audience([names[member_id] for member_id in by_member], mailed)


def tell_members(effect: Effect, entries: list[AuditEntry], key: str, now: datetime) -> None:
    """Inside the action's transaction, with the effect that was confirmed."""
    notices, ended = _notices(effect)
    for notice in ended:
        notice.delete()
    contracts = Contract.objects.select_related("point").in_bulk({each.contract_id for each in notices})
    for notice in notices:
        notice.contract = contracts[notice.contract_id]
        notice.done_at, notice.point_revision = now, notice.contract.point.revision
        notice.use_case = next((each.use_case for each in entries if each.use_case), "")
        notice.model = next((each.model for each in entries), "")
    CorrectionNotice.objects.bulk_create(notices)
    for own in _by_member(notices).values():
        context = {"announcement": Announcement(own)}
        for person in _to_mail(own):
            post(person, "correction_coming", reverse("statements"), now, about=key, context=context)


def announcements(member_id: int) -> list[Announcement]:
    """Of the corrections that are still to come, latest first."""
    notices = list(CorrectionNotice.objects.filter(member=member_id).select_related("contract__point").order_by("pk"))
    if not notices:
        return []
    contract_ids = {each.contract_id for each in notices}
    billed, due = _billed(contract_ids), gross_by_month(Line.objects.filter(document__contract__in=contract_ids))
    settled = dict(Settlement.objects.filter(pk__in=contract_ids).values_list("pk", "point_revision"))
    by_action = defaultdict(list)
    for notice in notices:
        month = notice.contract_id, notice.month
        # Once it is settled, the drafts show whether something else, such as an import, has undone the change.
        is_to_come = settled.get(notice.contract_id, 0) < notice.point_revision or due.get(month) != billed.get(month)
        if is_to_come and billed.get(month) == notice.billed_gross_cents:
            by_action[notice.done_at].append(notice)
    return sorted(map(Announcement, by_action.values()), key=attrgetter("done_at"), reverse=True)


def _notices(effect: Effect) -> tuple[list[CorrectionNotice], list[CorrectionNotice]]:
    """Those that the action calls for, and the stored ones that it brings to an end."""
    contract_ids = [each.contract_id for each in effect.contracts]
    billed, stored = _billed(contract_ids), defaultdict(list)
    for notice in CorrectionNotice.objects.filter(contract__in=contract_ids).order_by("-pk"):
        stored[notice.contract_id, notice.month].append(notice)
    new, ended = [], []
    for change in effect.contracts:
        net_cents = Counter({each.month: each.cents for each in change.months})
        for month, (before, after) in change.gross_cents.items():
            billed_cents, earlier = billed.get((change.contract_id, month), after), stored[change.contract_id, month]
            # Where all that was due had been issued, or now has, no earlier notice still holds.
            holding = [each for each in earlier if each.billed_gross_cents == billed_cents not in (before, after)]
            undone = [each for each in holding if each.gross_cents == before - after][:1]
            ended += [each for each in earlier if each not in holding] + undone
            if after != billed_cents and not undone:
                new.append(
                    CorrectionNotice(
                        member_id=change.member_id,
                        contract_id=change.contract_id,
                        month=month,
                        net_cents=net_cents[month],
                        gross_cents=after - before,
                        billed_gross_cents=billed_cents,
                    )
                )
    return new, ended


def _billed(contract_ids: Iterable[int]) -> dict[_Month, int]:
    issued = Line.objects.filter(document__contract__in=list(contract_ids), document__sequence__isnull=False)
    return gross_by_month(issued)


def _by_member(notices: Iterable[CorrectionNotice]) -> dict[int, list[CorrectionNotice]]:
    by_member = defaultdict(list)
    for notice in notices:
        by_member[notice.member_id].append(notice)
    return by_member


def _to_mail(notices: list[CorrectionNotice]) -> Iterable[User]:
    costs = sum(each.gross_cents for each in notices) > 0
    return readers(KINDS["statement_ready"], notices[0].member_id).order_by("pk") if costs else ()
