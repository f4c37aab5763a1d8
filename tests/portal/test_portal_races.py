from functools import partial

from django.utils import timezone

from curves.models import Alert, User
from portal.jobs.quality import tell_staff
from portal.mail.outbox import deliver
from portal.people.access import remove
from tests.builders import make_member, make_person, make_point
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


@outcomes(locked=True, unlocked=False)
def test_an_alert_raised_while_staff_are_told_of_another_is_told_too(staff, mailoutbox, is_locked, expected):
    now, first, second = timezone.now(), make_point(), make_point()

    def alert_and_tell(point):
        Alert.objects.create(point=point, kind=Alert.Kind.SILENCE, since_at=now, raised_at=now)
        tell_staff()

    rivals = partial(alert_and_tell, first), partial(alert_and_tell, second)
    race(*rivals, before='UPDATE "curves_alert"', lock=row_lock("curves_alert"), is_locked=is_locked)
    assert not Alert.objects.filter(is_told=False).exists()
    assert any(second.code in mail.body for mail in mailoutbox) == expected
