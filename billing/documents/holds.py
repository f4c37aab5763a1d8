"""Exporters' drafts that must wait: no declaration of intent covers them, or they would pass its ceiling."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from billing.models import Declaration, Document, Line
from billing.models.declarations import in_force, is_exporter, protocol_on
from billing.models.documents import DocumentQuerySet
from billing.rules.taxes import STAMP_DUTY
from curves import wording
from curves.models import Member
from curves.refusals import Refusal

ByMember = dict[int, list[Declaration]]


class Hold(NamedTuple):
    """A member's drafts of one month are issued together, so they wait together."""

    member: Member
    month: date
    cause: str
    vat_would_do: bool
    """Whether choosing VAT would release it."""


def holds(drafts: DocumentQuerySet, today: date) -> list[Hold]:
    """As if they were issued today, month after month."""
    declared = _by_member(Declaration.objects.with_use().select_related("member"), drafts)
    found = []
    taken: dict[int, Counter[str]] = defaultdict(Counter)
    for (member_id, month), own in groupby(_lines(drafts, declared), lambda line: _statement(line.document)):
        lines, declarations = list(own), declared[member_id]
        todays = protocol_on(declarations, today)
        invoiced: Counter[str] = Counter()
        net: Counter[str] = Counter()
        for line in lines:
            protocol = line.intent_protocol if line.corrects_id else todays
            net[protocol] += line.amount_cents
            invoiced[protocol] += line.amount_cents if line.document.kind == Document.Kind.INVOICE else 0
        member = declarations[0].member
        is_uncovered = is_exporter(declarations, today.year) and not in_force(declarations, today)
        if is_uncovered and any(not line.corrects_id for line in lines):
            cause = _("No declaration of intent covers a document issued on %(day)s. Enter one, or choose VAT.")
            found.append(Hold(member, month, cause % {"day": wording.day(today)}, vat_would_do=True))
        elif passed := next(_past_ceilings(declarations, invoiced, taken[member_id], todays), None):
            found.append(Hold(member, month, *passed))
        else:
            taken[member_id].update(net)
    return found


def outdated_drafts(drafts: DocumentQuerySet, today: date) -> set[int]:
    """Those drafted under another declaration than today's, as after New Year.

    It locks their members' declarations, so that two issuers cannot both take what is left of a ceiling.
    """
    declared = _by_member(Declaration.objects.select_for_update(), drafts)
    return {
        line.document_id
        for line in _lines(drafts, declared)
        if not line.corrects_id and line.intent_protocol != protocol_on(declared[line.document.member_id], today)
    }


def refuse_if_held(drafts: DocumentQuerySet, today: date) -> None:
    if held := holds(drafts, today):
        raise Refusal(*(hold.cause for hold in held))


def expiring(declarations: QuerySet[Declaration], today: date) -> QuerySet[Declaration]:
    """In December, each exporter's latest declaration, unless it has one for next year."""
    if today.month != 12:
        return declarations.none()
    others = Declaration.objects.filter(member=OuterRef("member"))
    later = others.filter(year=today.year, pk__gt=OuterRef("pk")).exclude(protocol="")
    this_years = declarations.filter(year=today.year).exclude(protocol="")
    return this_years.exclude(Exists(later)).exclude(Exists(others.filter(year=today.year + 1)))


def _past_ceilings(
    declarations: list[Declaration], invoiced: Counter[str], taken: Counter[str], todays: str
) -> Iterator[tuple[str, bool]]:
    for each in declarations:
        wanted = invoiced[each.protocol]
        if each.left_cents is None or wanted <= 0 or wanted <= (left := each.left_cents - taken[each.protocol]):
            continue
        figures = {"wanted": wording.euros(wanted), "left": wording.euros(max(left, 0)), "protocol": each.protocol}
        cause = _("%(wanted)s would pass the ceiling of declaration %(protocol)s, which has %(left)s left.") % figures
        if each.protocol == todays:
            way_out = _("Enter another, or choose VAT.")
        else:
            way_out = _("A correction follows its original, so it waits until that ceiling is raised.")
        yield f"{cause} {way_out}", each.protocol == todays


def _by_member(declarations: QuerySet[Declaration], drafts: DocumentQuerySet) -> ByMember:
    found = defaultdict(list)
    for declaration in declarations.filter(member__in=drafts.values("member")):
        found[declaration.member_id].append(declaration)
    return found


def _lines(drafts: DocumentQuerySet, declared: ByMember) -> list[Line]:
    if not declared:
        return []
    lines = Line.objects.filter(document__in=drafts.filter(member__in=declared)).exclude(code=STAMP_DUTY)
    return list(lines.select_related("document").order_by("document__month", "document__member"))


def _statement(document: Document) -> tuple[int, date]:
    return document.member_id, document.month
