import pytest
from django.core.exceptions import ValidationError

from portal.ui.fields import PastedCurveField


def pasted(first="300", separator="\t", rows=7, columns=24):
    cells = iter([first, *["300"] * (rows * columns - 1)])
    return "\r\n".join(separator.join(next(cells) for _ in range(columns)) for _ in range(rows))


@pytest.mark.parametrize(
    "text",
    [pasted("12,5"), pasted("12.5", "  "), pasted("12.50", ";"), pasted("12.5", rows=24, columns=7)],
    ids=["tabs", "spaces", "semicolons", "a column a day"],
)
def test_a_week_is_read_however_its_cells_are_parted_and_laid(text):
    assert PastedCurveField().clean(text).tolist() == [12_500] + [300_000] * 167


def test_each_row_of_24_is_a_day():
    text = "\n".join(" ".join(str(24 * day + hour) for hour in range(24)) for day in range(7))
    assert PastedCurveField().clean(text).tolist() == list(range(0, 168_000, 1000))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (pasted(rows=6), "Rows found: 6"),
        (pasted(""), "line 1, column 1: Type a value"),
        (pasted("NaN"), "is not a number"),
        (pasted("-1"), "0 or more"),
        (pasted("1,000"), "could be read two ways"),
        (pasted("1.000"), "could be read two ways"),
        (pasted("1.23456"), "rounded"),
        (" \n ", "Rows found: 1"),
    ],
    ids=range(8),
)
def test_a_bad_week_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValidationError, match=cause):
        PastedCurveField().clean(text)
