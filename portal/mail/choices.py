"""Who wants which mail."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q, QuerySet

from curves.codes import authorisation_of
from curves.models import Authorisation, User
from portal.mail.kinds import KINDS, Kind
from portal.models import MailChoice


def readers(kind: Kind, member_id: int | None) -> QuerySet[User]:
    """Those of one member, or of all."""
    authorised = Q(
        Exists(Authorisation.objects.filter(person=OuterRef("pk"), member=OuterRef("member"), revoked_at=None))
    )
    choice = MailChoice.objects.filter(person=OuterRef("pk"), kind=kind.name)
    people = User.objects.filter(~Exists(choice.filter(is_wanted=False)), member__isnull=False, is_active=True)
    if member_id is not None:
        people = people.filter(member=member_id)
    if kind.only_on_request:
        return people.filter(Exists(choice))
    if kind.only_authorised:
        return people.filter(authorised)
    return people if kind.on_for_everyone else people.filter(authorised | Q(Exists(choice)))


def offered_kinds(person: User) -> list[Kind]:
    is_authorised = authorisation_of(person) is not None
    return [kind for kind in KINDS.values() if is_authorised or not kind.only_authorised]


def wanted_kinds(person: User) -> list[str]:
    """As `readers` would find, in two queries for all the kinds."""
    if person.member_id is None or not person.is_active:
        return []
    chosen = dict(MailChoice.objects.filter(person=person).values_list("kind", "is_wanted"))
    is_authorised = authorisation_of(person) is not None
    return [
        name
        for name, kind in KINDS.items()
        if (is_authorised or not kind.only_authorised)
        and chosen.get(name, not kind.only_on_request and (is_authorised or kind.on_for_everyone))
    ]


def choose(person: User, wanted: Collection[str]) -> None:
    """Only changes are stored, so that the rest still follow their default if the person is authorised later."""
    before = wanted_kinds(person)
    changed = [kind.name for kind in offered_kinds(person) if (kind.name in wanted) != (kind.name in before)]
    MailChoice.objects.bulk_create(
        [MailChoice(person=person, kind=name, is_wanted=name in wanted) for name in changed],
        update_conflicts=True,
        unique_fields=["person", "kind"],
        update_fields=["is_wanted"],
    )
