"""Two issuers who both want what is left of a declaration's ceiling."""

from billing.documents.issue import issue_month
from billing.models import Document
from tests.billing.documents.test_declarations import IN_DECEMBER, NOVEMBER, NOVEMBER_EUR, OCTOBER, exporter, supplied
from tests.builders import make_supplier, settle
from tests.races import on_postgresql, outcomes, race, row_lock

pytestmark = on_postgresql


@outcomes(locked=(("done", "Refusal"), 1), unlocked=(("done", "done"), 2))
def test_two_contracts_issued_at_once_cannot_pass_the_ceiling_together(is_locked, expected):
    member = exporter(NOVEMBER_EUR + 1000).point.member
    supplied(member, months=(OCTOBER,))
    make_supplier()
    settle(NOVEMBER.last_day, now=IN_DECEMBER)
    endings = race(
        lambda: issue_month(member.pk, NOVEMBER.start, IN_DECEMBER),
        lambda: issue_month(member.pk, OCTOBER.start, IN_DECEMBER),
        before='SELECT .* FROM "billing_statement"',
        lock=row_lock("billing_declaration"),
        is_locked=is_locked,
    )
    assert (endings, Document.objects.issued().filter(kind="invoice").count()) == expected
