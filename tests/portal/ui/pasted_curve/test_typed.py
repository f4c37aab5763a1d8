import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.ui.pasted_curve.typed import Fault, read_wh, write_kwh

SWAP_MARKS = str.maketrans(",.", ".,")


@pytest.mark.parametrize(
    ("italian", "expected"),
    [
        ("400", 400_000),
        (" 12,5 ", 12_500),
        ("1,234", 1_234),
        (",5", 500),
        ("7,", 7_000),
        ("1.234,5", 1_234_500),
        ("1.000.000", 1_000_000_000),
        ("12.5", 12_500),
        ("0.125", 125),
        ("1234.567", 1_234_567),
        ("1,23400", 1_234),
        ("-3", -3_000),
        ("1.234", Fault.AMBIGUOUS),
        ("400.000", Fault.AMBIGUOUS),
        ("30,000", Fault.AMBIGUOUS),
        ("1,250", Fault.AMBIGUOUS),
        ("0,250", 250),
        ("1,2345", Fault.TOO_FINE),
        (" ", Fault.EMPTY),
        *[(text, Fault.NOT_A_NUMBER) for text in ["1,234.5", "1.23,4", "1e3", "NaN", ",", "-", "1 2", "²", "9" * 30]],
    ],
)
def test_each_language_reads_its_own_numbers(italian, expected):
    assert read_wh(italian, ",") == expected
    assert read_wh(italian.translate(SWAP_MARKS), ".") == expected


@given(st.integers(0, 10**9), st.sampled_from(",."))
def test_what_is_shown_reads_back_to_the_wh(energy_wh, mark):
    assert read_wh(write_kwh(energy_wh, mark), mark) == energy_wh


@given(st.integers(0, 10**9))
def test_a_number_in_the_other_language_is_right_or_refused(energy_wh):
    assert read_wh(write_kwh(energy_wh, "."), ",") in (energy_wh, Fault.AMBIGUOUS)
