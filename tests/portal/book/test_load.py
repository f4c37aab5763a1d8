from datetime import date
from pathlib import Path

import pytest
from django.utils import timezone

from billing.models import Contract, JournalAccount, NumberSeries
from curves import codes
from curves.models import Member, ReadingDay, SupplyPoint, User
from curves.refusals import Refusal
from portal.book.load import load_book
from tests.books import POINT, TOML, edit, write_book


@pytest.fixture
def book(db, tmp_path):
    return write_book(tmp_path / "book")


def load(book):
    return +load_book(book, timezone.now())


def line_of(text):
    return TOML.splitlines().index(text) + 1


def test_loading_twice_changes_nothing(book):
    assert load(book)["quarter-hours"] == 744 * 4
    assert not load(book)


def test_a_second_book_can_bring_only_corrections(book):
    load(book)
    (book / "book.toml").unlink()
    edit(book / "readings/meter.csv", ",400,", ",404,")
    assert load(book) == {"quarter-hours": 4}


def test_terms_can_change_from_a_date_and_numbering_can_go_on(book):
    edit(book / "book.toml", "end = 2025-01-31", "end = 2025-12-31")
    edit(book / "book.toml", "= 60\n", "= 60\n[[contract.changes]]\nfrom = 2025-07-01\nenergy_price = 70.1\n")
    edit(book / "book.toml", "[supplier]", "[supplier]\nnext_number = { 2025 = 154 }")
    load(book)
    terms = Contract.objects.get().plan_terms
    assert [str(terms.on(date(2025, month, 1)).energy_price) for month in (6, 7)] == ["60", "70.1"]
    assert (terms.latest.vat_percent, NumberSeries.objects.get().next_number) == (10, 154)


def test_a_book_maps_the_journals_accounts(book):
    edit(book / "book.toml", "[supplier]", '[supplier]\naccounts = { bank = "18.01", vat = 48 }')
    with pytest.raises(Refusal, match=r"accounts\.vat: Write text in quotes"):
        load(book)
    edit(book / "book.toml", "vat = 48", 'vat = "48"')
    load(book)
    assert dict(JournalAccount.objects.values_list("purpose", "code")) == {"bank": "18.01", "vat": "48"}
    assert not load(book)


def test_a_point_has_a_whole_address_or_none(book):
    edit(book / "book.toml", "[[point]]", '[[point]]\naddress = "Via del Forno 3"')
    with pytest.raises(Refusal, match="whole address"):
        load(book)
    edit(book / "book.toml", "[[point]]", '[[point]]\npostcode = "23900"\ncity = "Lecco"\nprovince = "LC"')
    load(book)
    assert SupplyPoint.objects.get().province == "LC"


def test_loading_again_does_not_undo_a_revocation(book):
    load(book)
    person = User.objects.get()
    assert codes.authorisation_of(person)
    codes.revoke(person, timezone.now())
    load(book)
    assert codes.authorisation_of(person) is None


@pytest.mark.parametrize(
    ("file", "old", "new", "where", "cause"),
    [
        ("book.toml", "energy_price", "energy_prize", f"line {line_of('energy_price = 60')}", "no such term"),
        ("book.toml", "end = 2025-01-31", "end = 2024-01-31", f"line {line_of('[[contract]]')}", "before the first"),
        ("book.toml", "end = 2025-01-31", 'end = "soon"', f"line {line_of('end = 2025-01-31')}", "without quotes"),
        ("book.toml", "plan = ", "plan ", "book.toml", "not valid TOML"),
        ("book.toml", "[[point]]", "[[pint]]", f"line {line_of('[[point]]')}", "No table is called"),
        ("book.toml", "authorised = true", "is_superuser = true", "is_superuser", "no such key"),
        ("book.toml", 'vat_number = "8', 'vat_number = "7', "line 3", "VAT number"),
        ("curves.csv", "tue,400", "tue,lots", "line 3", "“lots”"),
        ("curves.csv", "tue,400", "tue,1001", "line 2", "Tuesday 00:00"),
        ("curves.csv", "typical,tue", "2025-01-07,tue", "line 3", "not a Monday"),
        ("readings/meter.csv", "01:00+01:00,400", "01:00+01:00,-4", "line 3", "negative"),
        ("readings/meter.csv", "01:00+01:00,400", "00:00+01:00,401", "line 3", "value"),
        ("readings/meter.csv", POINT, "IT888E00000000", "meter.csv", "IT888E00000000"),
    ],
)
def test_a_bad_book_is_refused_whole_with_file_line_and_cause(book, file, old, new, where, cause):
    edit(book / file, old, new)
    with pytest.raises(Refusal) as refused:
        load(book)
    assert any(file in text and where in text and cause in text for text in refused.value.causes), refused.value
    assert not Member.objects.exists()
    assert not ReadingDay.objects.exists()


def test_the_manuals_example_loads(db, tmp_path):
    manual = (Path(__file__).parents[3] / "docs/book.md").read_text("utf-8")
    (tmp_path / "readings").mkdir()
    for heading, language, name in (("## book.toml", "toml", "book.toml"), ("## readings/", "csv", "readings/x.csv")):
        (tmp_path / name).write_text(manual.split(heading)[1].split(f"```{language}\n")[1].split("```")[0], "utf-8")
    assert load(tmp_path)["quarter-hours"] == 2
    assert Contract.objects.get().plan_terms.latest.max_power_kw == 1400


def test_a_book_hands_the_role_of_manager_over_but_never_takes_away_the_only_one(book):
    load(book)
    User.objects.update(is_manager=True)
    first = User.objects.get()
    person = '[[person]]\nemail = "{}"\nname = "Energy manager"\nmember = "{}"\nmanager = {}\n'
    demotion = person.format(first.email, first.member.code, "false")
    (book / "book.toml").write_text(demotion)
    with pytest.raises(Refusal, match=r"line 5.*with no manager"):
        load(book)
    assert User.objects.get().is_manager
    (book / "book.toml").write_text(demotion + person.format("next@example.com", first.member.code, "true"))
    load(book)
    assert User.objects.get(is_manager=True).email == "next@example.com"
