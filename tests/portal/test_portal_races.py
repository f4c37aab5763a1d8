from functools import partial

from django.utils import timezone

from curves.models import User
from portal.mail.outbox import deliver
from portal.people.access import remove
from tests.builders import make_member, make_person
from tests.races import on_postgresql, outcomes, race, row_lock

pytestmark = on_postgresql

# The outbox takes no lock: a mail is claimed by an update that holds only while it is still due.
CLAIM = r'(UPDATE "portal_mail" .*)("portal_mail"."next_attempt_at" <= %s)', r"\1(\2 OR TRUE)"


@outcomes(locked=1, unlocked=2)
def test_a_mail_delivered_twice_at_once_goes_once(mailoutbox, is_locked, expected):
    now = timezone.now()
    delivering = partial(deliver, make_person().mail.create(key="news", posted_at=now, next_attempt_at=now).pk)
    race(delivering, delivering, before='UPDATE "portal_mail"', lock=CLAIM, is_locked=is_locked)
    assert len(mailoutbox) == expected


@outcomes(locked=1, unlocked=0)
def test_two_managers_removing_each_other_leave_one(is_locked, expected):
    member = make_member()
    one, other = (make_person(member, is_manager=True) for _ in range(2))
    removals = partial(remove, one, by=other, now=timezone.now()), partial(remove, other, by=one, now=timezone.now())
    race(*removals, before='UPDATE "curves_user"', lock=row_lock("curves_member"), is_locked=is_locked)
    assert User.objects.filter(is_manager=True).count() == expected
