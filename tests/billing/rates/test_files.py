from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone, translation

from billing.models import Rate
from billing.rates.files import import_rates, rates_csv
from portal.book.load import load_book
from portal.demo.rates import enter_examples

GOOD = "item;unit;plans;from;value;to\nsystem;energy;orobie;01/01/2025;0,04;\n"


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
