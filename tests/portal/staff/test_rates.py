from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone, translation

from billing.models import Rate
from billing.rates.files import import_rates, rates_csv
from portal.book.load import load_book
from portal.demo.rates import enter_examples

GOOD = "item;unit;plans;from;value;to\nsystem;energy;orobie;01/01/2025;0,04;\n"
FORM = {"code": "system", "basis": "energy", "value": "0.04", "plans": ["orobie"], "start_date": "2025-01-01"}


@pytest.fixture
def office(client, staff):
    client.force_login(staff)
    return client


def upload(office, text):
    return office.post(reverse("admin:billing_rate_import"), {"file": SimpleUploadedFile("r.csv", text.encode())})


def test_a_rate_entered_by_hand_has_points_settled_again_and_cannot_be_entered_twice(office, point):
    point.refresh_from_db()
    before = point.revision
    office.post(reverse("admin:billing_rate_add"), FORM)
    point.refresh_from_db()
    assert (Rate.objects.get().value, point.revision) == (Decimal("0.04"), before + 1)
    assert "already has a rate" in office.post(reverse("admin:billing_rate_add"), FORM).text


def test_an_imported_rate_is_listed_and_exported(office):
    upload(office, GOOD.replace("system", "network"))
    assert "in its price, so not billed" in office.get(reverse("admin:billing_rate_changelist")).text
    assert "network,,energy,orobie,,2025-01-01,,0.04," in office.get(reverse("admin:billing_rate_export")).text


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("system;energy;orobie;01/01/2025;0,05", "already has a rate"),
        ("system;energy;gas;01/02/2025;1", "column plans"),
        ("system;energy;;01/02/2025;1", "column plans"),
        ("tax;energy;orobie;01/02/2025;1", "column item"),
        ("excise;power;orobie;01/02/2025;1", "column unit"),
        ("system;energy;orobie;31/02/2025;1", "is not a day"),
        ("system;energy;orobie;;1", "column from"),
        ("system;energy;orobie;01/02/2025;", "column value"),
        ("system;energy;orobie;01/02/2025;lots", "is not a number"),
        ("system;energy;orobie;01/02/2025;1;01/01/2025", "column to"),
        ("system;energy;orobie;01/02/2025;1;;2", "no heading"),
        ("vat_reduced;percent;orobie;02/02/2025;10", "first day of a month"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(office, row, cause):
    page = upload(office, GOOD + row).text
    assert "line 3" in page
    assert cause in page
    assert not Rate.objects.exists()


@pytest.mark.parametrize("language", ["en", "it"])
def test_an_export_imports_as_it_was(db, language):
    enter_examples(date(2026, 1, 1))
    Rate.objects.filter(basis="power").update(name="=1+1; è", value=Decimal("-1.234"))
    with translation.override(language):
        text = rates_csv(Rate.objects.all())
        assert "'=1+1" in text
        assert import_rates(text.encode(), "rates.csv") == 0
        Rate.objects.all().delete()
        import_rates(text.encode(), "rates.csv")
        assert rates_csv(Rate.objects.all()) == text


def test_titles_capitals_and_spaces_in_headings_are_forgiven(db):
    rows = ["Rates for 2025", "Item;Unit;Plans;From;Value;Up To;Voltage", "EXCISE;Energy;Orobie;01/01/2025;0,04;200;mv"]
    import_rates("\n".join(rows).encode(), "rates.csv")
    stored = Rate.objects.values_list("code", "basis", "plans", "up_to", "voltage").get()
    assert stored == ("excise", "energy", ["orobie"], 200, "MV")


def test_a_book_may_hold_rates(db, tmp_path):
    (book := tmp_path / "book").mkdir()
    (book / "rates.csv").write_text(GOOD)
    assert [load_book(book, timezone.now())["rates"] for _ in range(2)] == [1, 0]
