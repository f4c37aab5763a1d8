from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from curves.spreadsheets import as_local_text, local_csv


@pytest.mark.parametrize(
    ("language", "written"),
    [
        ("en", "a,b,c,d,e,f\r\n-1234.50,100,'=1.5,x;y,2025-01-31,\r\n"),
        ("it", 'a;b;c;d;e;f\r\n-1234,50;100;\'=1.5;"x;y";2025-01-31;\r\n'),
    ],
)
def test_numbers_and_delimiters_follow_the_language_and_text_stays_text(language, written):
    row = [Decimal("-1234.50"), Decimal("1E+2"), "=1.5", "x;y", date(2025, 1, 31), None]
    with translation.override(language):
        assert local_csv("abcdef", [map(as_local_text, row)]) == written
