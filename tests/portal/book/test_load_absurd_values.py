"""What the fuzzer found: values that no one means, and that must still get a cause."""

import pytest
from django.utils import timezone

from curves.refusals import Refusal
from portal.book.load import load_book
from tests.books import edit, write_book


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("book.toml", "= 60", "= " + "9" * 5000, "too many digits"),
        ("book.toml", "= 60", "= 1e99999999999999999999", "too many digits"),
        ("book.toml", "= 60", "= " + "[" * 5000, "nested too deep"),
        ("book.toml", "vat_percent = 10", "payment_days = 1e-999999999", "too many digits"),
        ("curves.csv", ",400", ",1e999999999", "line 2: Hour 00"),
    ],
    ids=lambda value: value[:20],
)
def test_an_absurd_value_is_refused(db, tmp_path, file, old, new, cause):
    book = write_book(tmp_path / "book")
    edit(book / file, old, new)
    with pytest.raises(Refusal, match=cause):
        load_book(book, timezone.now())
