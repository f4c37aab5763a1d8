from datetime import date

import pytest
from django.db import InterfaceError, OperationalError, connection

from billing.closing.issuing import issue_unreviewed, make_files_apart, settle_apart
from billing.documents.issue import ready_drafts
from billing.models import Closing, SettlingFault, Statement
from curves.rules.clock import Period
from tests.builders import make_supplier, meter, rome, settle

JANUARY, NOW = Period.month_of(date(2025, 1, 1)), rome("2025-02-03")


@pytest.mark.parametrize("failure", [OperationalError, InterfaceError])
def test_a_dropped_connection_is_blamed_on_nobody_and_the_next_try_carries_on(contract, failure):
    def fails(step, table):
        def drop(execute, sql, *rest):
            if f'"{table}"' in sql:
                raise failure("the connection is lost")
            return execute(sql, *rest)

        with connection.execute_wrapper(drop), pytest.raises(failure):
            step()
        assert not SettlingFault.objects.exists()
        assert not Closing.objects.exclude(cause="", files_cause="").exists()

    make_supplier()
    meter(contract.point, JANUARY)
    member_id, drafts = contract.point.member_id, ready_drafts(JANUARY.last_day)
    fails(lambda: settle_apart(contract.pk, JANUARY.last_day, NOW), "billing_basis")
    settle(JANUARY.last_day, now=NOW)
    fails(lambda: issue_unreviewed(member_id, JANUARY.start, NOW, drafts), "billing_numberseries")
    assert len(issue_unreviewed(member_id, JANUARY.start, NOW, drafts)) == 2
    fails(lambda: make_files_apart(Statement.objects.get()), "billing_document")
