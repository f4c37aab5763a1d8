from datetime import date
from functools import partial

from billing.accounts.payments import record_payment, record_refund
from billing.closing.approval import approve, drafts_of, fingerprint, leave_out, request_issue
from billing.closing.issuing import issue_approved
from billing.documents.files import make_files
from billing.documents.issue import issue_month, set_next_number
from billing.models import Closing, Document, Pool, Share, Statement
from billing.settlement.settle import settle_contract
from curves.rules.clock import Period
from tests.builders import make_contract, make_member, make_point, make_supplier, meter, rome, settle
from tests.races import on_postgresql, outcomes, race, row_lock

pytestmark = on_postgresql

JANUARY, NOW = Period.month_of(date(2025, 1, 1)), rome("2025-02-03")
DONE = ("done", "done")


def metered():
    contract = make_contract()
    meter(contract.point, JANUARY)
    return contract


def closes(count):
    """For each of several members, what issues January's invoice and credit note."""
    make_supplier()
    set_next_number(2025, 1)
    contracts = [metered() for _ in range(count)]
    settle(JANUARY.last_day, now=NOW)
    return [partial(issue_month, contract.point.member_id, JANUARY.start, NOW) for contract in contracts]


def numbers():
    return sorted(Document.objects.issued().values_list("sequence", flat=True))


@outcomes(locked=DONE, unlocked=("done", "IntegrityError"))
def test_a_contract_settled_twice_at_once_is_drafted_once(is_locked, expected):
    settling = partial(settle_contract, metered().pk, JANUARY.last_day, NOW)
    lock, before = row_lock("billing_contract"), 'INSERT INTO "billing_settlement"'
    assert race(settling, settling, before=before, lock=lock, is_locked=is_locked) == expected
    assert Document.objects.count() == 2


@outcomes(locked=DONE, unlocked=("IntegrityError", "done"))
def test_a_month_issued_twice_at_once_is_numbered_once(is_locked, expected):
    (close,) = closes(1)
    lock, before = row_lock("billing_contract"), '.*"billing_statement"'
    assert race(close, close, before=before, lock=lock, is_locked=is_locked) == expected
    assert numbers() == [1, 2]


@outcomes(locked=(DONE, [1, 2, 3, 4]), unlocked=(("IntegrityError", "done"), [1, 2]))
def test_two_members_issued_at_once_get_different_numbers(is_locked, expected):
    lock, before = row_lock("billing_numberseries"), 'UPDATE "billing_numberseries"'
    assert (race(*closes(2), before=before, lock=lock, is_locked=is_locked), numbers()) == expected


@outcomes(locked=1, unlocked=2)
def test_a_statement_made_twice_at_once_keeps_one_file(settings, is_locked, expected):
    closes(1)[0]()
    making = partial(make_files, Statement.objects.get())
    lock, before = row_lock("billing_statement"), 'UPDATE "billing_statement"'
    assert race(making, making, before=before, lock=lock, is_locked=is_locked) == DONE
    assert len(list(settings.MEDIA_ROOT.glob("statements/*/*.pdf"))) == expected


@outcomes(locked=("done", "Refusal"), unlocked=DONE)
def test_a_credit_is_refunded_once(staff, is_locked, expected):
    member = make_member()
    record_payment(member, JANUARY.last_day, 5000, by=staff, now=NOW)
    refunds = [partial(record_refund, member, JANUARY.last_day, cents, by=staff, now=NOW) for cents in (5000, 4000)]
    lock, before = row_lock("curves_member"), 'INSERT INTO "billing_payment"'
    assert race(*refunds, before=before, lock=lock, is_locked=is_locked) == expected


@outcomes(locked=DONE, unlocked=("IntegrityError", "done"))
def test_two_contracts_of_one_pool_settled_at_once_store_each_share_once(is_locked, expected):
    points = [make_point(make_member(group="G")) for _ in range(2)]
    peers = [make_contract(point, last=JANUARY.last_day, reference_price=55) for point in points]
    for point in points:
        meter(point, JANUARY)
    # The turn's row. Only on first use would inserting it make the second wait.
    Pool.objects.create(key="")
    settlements = [partial(settle_contract, peer.pk, JANUARY.last_day, NOW) for peer in peers]
    lock, before = row_lock("billing_pool"), 'INSERT INTO "billing_pool"'
    assert race(*settlements, before=before, lock=lock, is_locked=is_locked) == expected
    assert Share.objects.count() == 2


def approval(staff):
    closes(1)
    return partial(approve, JANUARY.start, fingerprint(drafts_of(JANUARY.start)), staff, NOW)


@outcomes(locked=("done", "Refusal"), unlocked=("IntegrityError", "done"))
def test_of_two_people_approving_at_once_the_second_is_told(staff, is_locked, expected):
    approving = approval(staff)
    lock, before = row_lock("billing_contract"), 'INSERT INTO "billing_approval"'
    assert race(approving, approving, before=before, lock=lock, is_locked=is_locked) == expected


@outcomes(locked=(("done", "Refusal"), [1, 2]), unlocked=(DONE, [1, 2]))
def test_nobody_is_told_that_a_member_was_left_out_while_it_is_issued(staff, is_locked, expected):
    approval(staff)()
    request_issue(JANUARY.start)
    member = Closing.objects.get().member
    rivals = partial(issue_approved, member.pk, JANUARY.start, NOW), partial(leave_out, member, JANUARY.start)
    lock, before = row_lock("billing_contract"), 'UPDATE "billing_numberseries"'
    assert (race(*rivals, before=before, lock=lock, is_locked=is_locked), numbers()) == expected
