from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from billing.models import Contract
from curves.models import Authorisation, Curve, Member, SupplyPoint, SupplyTerms, User
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.audit.scope import label_of
from portal.book.load import load_book
from portal.models import AuditEntry
from tests.benchmarks.generated import point_code, write_book
from tests.books import edit

pytestmark = pytest.mark.django_db
WEEK = Period.week_of(date(2025, 1, 6))


def load(book):
    return +load_book(book, timezone.now())


def queries_to_reload(folder, members):
    book = write_book(folder, members, WEEK)
    load(book)
    (book / "readings/00000.csv").unlink()
    with CaptureQueriesContext(connection) as queries:
        assert not load(book)
    return [query["sql"].split()[0] for query in queries]


def test_the_same_entries_and_curves_again_write_nothing_and_cost_no_query_for_each_member(tmp_path):
    few, more = queries_to_reload(tmp_path / "few", 1), queries_to_reload(tmp_path / "more", 3)
    assert few == more
    assert not {"INSERT", "UPDATE", "DELETE"} & set(more)


def test_everything_that_a_book_adds_is_in_the_audit_trail_under_its_member(tmp_path):
    load(write_book(tmp_path, 2, WEEK))
    for member in Member.objects.all():
        recorded = AuditEntry.objects.filter(member_id=member.pk).values_list("model", flat=True)
        added = (Member, User, Authorisation, SupplyPoint, Contract, SupplyTerms, Curve)
        assert sorted(recorded) == sorted(map(label_of, added))


def test_a_later_book_changes_known_entries_and_adds_a_version_of_a_curve(tmp_path):
    load(book := write_book(tmp_path, 1, WEEK))
    edit(book / "book.toml", "Fabbrica 1", "Officina 1")
    edit(book / "book.toml", "energy_price = 60", "energy_price = 61")
    edit(book / "curves.csv", "mon,250", "mon,251")
    assert load(book) == {"member entries": 1, "contract entries": 1, "curves": 1}
    assert Member.objects.get().name == "Officina 1 S.r.l."
    assert Contract.objects.get().plan_terms.latest.energy_price == 61
    assert [(curve.number, curve.values_wh[0]) for curve in Curve.objects.all()] == [(2, 251_000), (1, 250_000)]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("book.toml", "planner2@", "Planner1@", "This person is in the book twice"),
        ("book.toml", 'code = "M00002"', 'code = "M00001"', "This member is in the book twice"),
        (
            "book.toml",
            f'point = "{point_code(2)}"\nstart = 2025-01-06',
            f'point = "{point_code(1)}"\nstart = 2025-01-07',
            "overlap",
        ),
        ("book.toml", 'plan = "orobie"', "calendar = 1", "cannot set this"),
        ("curves.csv", "mon,250", "mon,-1", "cannot be negative"),
        ("curves.csv", "typical", "2025-01-13", "No contract with curves"),
    ],
)
def test_entries_are_checked_against_each_other_before_any_is_kept(tmp_path, file, old, new, cause):
    path = write_book(tmp_path, 2, WEEK) / file
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(Refusal, match=cause):
        load(tmp_path)
    assert not Member.objects.exists()
