import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.files.text import decode, rows_of
from curves.refusals import Refusal

TABLE = [["Data e ora", "Attività (€)"], ["01/03/2026 00:15", "1.518,4"], ["01/03/2026 00:30", "498,48"]]


def cells(text):
    return [row for _line, row in rows_of(text)]


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    delimiter=st.sampled_from(",;\t"),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.sampled_from(["", "Stabilimento", "Forno 1, forno 2, forno 3"]),
    stated=st.booleans(),
)
def test_a_table_reads_the_same_however_it_was_saved(encoding, delimiter, ending, quoting, title, stated):
    saved = io.StringIO(newline="")
    saved.write(f"sep={delimiter}{ending}" * stated + title + ending)
    csv.writer(saved, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(TABLE)
    assert rows_of(decode(saved.getvalue().encode(encoding)))[-3:] == list(enumerate(TABLE, 2 + stated))


@pytest.mark.parametrize(
    "line",
    ['="0015",="1,5"', '"=""0015""";1,5', '\xa00015 ; "1,5" ', '0015";1,5', '"0015;1,5"', "\ufeff0015;1,5\x1a"],
)
def test_what_spreadsheets_leave_around_a_cell_is_dropped(line):
    assert cells(line) == [["0015", "1,5"]]


def test_a_quoted_heading_may_span_lines():
    assert rows_of('time;"energy\nkWh"\n00:15;1\n00:30;2')[1:] == [(3, ["00:15", "1"]), (4, ["00:30", "2"])]


def test_an_unclosed_quote_does_not_swallow_the_rows_below():
    with pytest.raises(Refusal, match="Line 2 is not valid CSV"):
        rows_of('time;kwh\n00:15;"1\n00:30;2\n')


def test_a_file_joined_from_two_encodings_keeps_every_accent():
    assert decode("Società “Più” 5 €\n".encode() + "Caffè, 3 €".encode("cp1252")) == "Società “Più” 5 €\nCaffè, 3 €"
