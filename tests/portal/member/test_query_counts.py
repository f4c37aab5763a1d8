from datetime import date

from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from tests.member_pages import NOW, GeneratedMember


def query_counts(client, start, **size):
    counts = {}
    with transaction.atomic():
        member = GeneratedMember(start, **size)
        client.force_login(member.person)
        for name, address in member.pages().items():
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address, follow=True).status_code == 200, name
            counts[name] = len(queries)
        transaction.set_rollback(True)
    return counts


def test_no_member_page_takes_more_queries_as_history_people_and_points_grow(db, client, time_machine):
    time_machine.move_to(NOW)
    small = query_counts(client, date(2025, 11, 1), points=2, people=2)
    large = query_counts(client, date(2025, 8, 1), points=4, people=4)
    assert {name: (small[name], count) for name, count in large.items() if count > small[name]} == {}
