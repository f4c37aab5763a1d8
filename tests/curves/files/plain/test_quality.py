import pytest

from curves.files.read import read_file
from curves.refusals import Refusal
from curves.rules.readings import Quality


def read(heading, marks, values="Consumo kWh"):
    rows = [f"2026-01-20 10:{15 * n:02};{n + 5};{mark}" for n, mark in enumerate(marks)]
    return read_file("\n".join([f"Inizio;{values};{heading}", *rows]).encode(), "log.csv")


def qualities(contents):
    return "".join(Quality(each).name[0] for each in contents.points[0].readings.quality)


@pytest.mark.parametrize(
    ("heading", "measured", "estimated"),
    [
        ("Stato", "Reale", "Stimato"),
        ("Status", "OK", "Interpolated"),
        ("Tipo dato", "E", "S"),
        ("E/S", "E", "S"),
        ("Flag", "A", "E"),
        ("Status", "", "E"),
        ("Read type", "Actual read", "Estimated read"),
        ("Estimated", "false", "TRUE"),
        ("is_estimated", "0", "1"),
        ("Stimato", "N", "S"),
        ("Dato reale", "Sì", "No"),
        ("Reale/Stimato", "R", "S"),
        ("Note", "", "valore ricostruito"),
        ("Stato", "non stimato", "stimato"),
    ],
)
def test_a_column_may_mark_estimates(heading, measured, estimated):
    contents = read(heading, [measured, estimated, measured])
    assert (qualities(contents), contents.warnings) == ("MEM", [])


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Stato", "valido", "non valido"), ("Quality", "Good", "Bad"), ("Validato", "S", "N"), ("Missing", "0", "1")],
)
def test_an_invalid_value_is_a_gap(heading, good, bad):
    assert read(heading, [good, bad, good]).points[0].readings.energy_wh.tolist() == [5000, 7000]


def test_an_unknown_mark_is_never_silently_measured():
    contents = read("Stato", ["Reale", "Boh", "*"])
    assert qualities(contents) == "MEE"
    assert "“Boh”" in contents.warnings[0]
    assert "“RUN”" in read("Status", ["RUN", "STOP"]).warnings[0]
    with pytest.raises(Refusal, match="line 3, column Quality"):
        read("Quality", ["measured", "so-so"])


def test_the_values_own_heading_may_call_them_estimates():
    assert qualities(read("Fascia", ["F1", "F1"], values="Consumo stimato kWh")) == "EE"
