from io import StringIO

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def inspect(tmp_path):
    def run(text, *options):
        (tmp_path / "file").write_text(text)
        out, err = StringIO(), StringIO()
        call_command("inspect", tmp_path / "file", *options, stdout=out, stderr=err)
        return out.getvalue().splitlines(), err.getvalue()

    return run


def test_times_are_printed_on_the_rome_clock_and_gaps_are_named(inspect):
    rows, messages = inspect("point,start,kwh\nA,2024-08-31T22:15+00:00,1.5\nA,2024-08-31T23:00+00:00,100\n")
    assert rows == ["start,kwh", "2024-09-01T00:15+02:00,1.5", "2024-09-01T01:00+02:00,100"]
    assert "Gap from 01/09/2024 00:30 to 01/09/2024 01:00" in messages


def test_hourly_readings_print_a_row_an_hour_under_their_point(inspect):
    table = [
        "point,start,kwh,quality",
        "A,2024-10-27T02:00+02:00,1.001,measured",
        "A,2024-10-27T02:00+01:00,2,estimated",
        "A,2024-10-27T03:00+01:00,2,measured",
        "A,2024-10-27T04:00+01:00,2,measured",
        "B,2024-10-27T00:15+02:00,3,measured",
        "B,2024-10-27T00:30+02:00,4,measured",
    ]
    assert inspect("\n".join(table))[0] == table


def test_cancelled_values_are_not_printed_as_zero(inspect):
    values = " ".join(f'E{n}="1"' for n in range(1, 97))
    rows, messages = inspect(
        '<FlussoMisure CodFlusso="RFO"><DatiPod><Pod>IT999E00000001</Pod><MeseAnno>06/2026</MeseAnno>'
        f"<Motivazione>3</Motivazione><Misura><Ea {values}>01</Ea></Misura></DatiPod></FlussoMisure>"
    )
    assert rows == ["start,kwh"]
    assert "cancelled" in messages


def test_prices_are_printed_with_a_decimal_point(inspect):
    rows, _messages = inspect("Data;Ora;PUN\n" + "".join(f"20260601;{hour};-1,5\n" for hour in range(1, 25)))
    assert rows[:2] == ["start,eur_mwh", "2026-06-01T00:00+02:00,-1.5"]


def test_a_question_names_the_option_that_settles_it(inspect):
    table = "time;value\n2026-06-01 08:15;4\n2026-06-01 08:30;8\n"
    with pytest.raises(CommandError, match="--unit"):
        inspect(table, "--stamps", "end")
    rows, _messages = inspect(table, "--stamps", "end", "--unit", "kW")
    assert rows[1:] == ["2026-06-01T08:00+02:00,1", "2026-06-01T08:15+02:00,2"]


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(CommandError, match="No such file"):
        call_command("inspect", tmp_path / "absent.csv")
