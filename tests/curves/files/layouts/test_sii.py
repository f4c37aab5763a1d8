from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.rules.clock import Period
from curves.rules.readings import Quality
from tests.layouts import JUNE, OCTOBER, POD, causes_of, energies_of, ramp, read, series, sii, sii_curve, sii_point

CURVE = sii_curve(JUNE, ramp(JUNE))


@given(series(), st.sampled_from(["PDO", "PDO2G", "RFO", "RFO2G"]), st.sampled_from(["Misura", "Curva"]), st.booleans())
def test_any_series_reads_back_unchanged(written, flow, holder, namespaced):
    days, energies = written
    points = [sii_point(day, sii_curve(day, energies), holder=holder) for day in days]

    contents = read(sii(*points, flow=flow, namespace="urn:misure" * namespaced))

    assert (energies_of(contents), contents.layout) == (energies, f"SII {flow}")


def test_points_estimates_and_reactive_energy_are_kept():
    reactive = '<Er E1="2,5">16</Er><!-- fed --><Eri E1="0,25">16</Eri><Erc E1="9">16</Erc>'
    estimated = sii_point(JUNE, f"<TipoDato>S</TipoDato>{CURVE}", point="IT001E00000002")

    first, second = read(sii(sii_point(JUNE, CURVE + reactive), estimated)).points

    assert (first.point_code, first.readings.reactive_varh[0], first.readings.fed_reactive_varh[0]) == (POD, 2500, 250)
    assert (set(first.readings.quality), set(second.readings.quality)) == ({Quality.MEASURED}, {Quality.ESTIMATED})


@pytest.mark.parametrize(
    ("body", "extra", "days"),
    [
        ("<Ea>26</Ea>", "", [OCTOBER]),
        ("", "<DataMisura>26/10/2025</DataMisura>", [OCTOBER]),
        ("", "", [date(2025, 10, day) for day in range(1, 32)]),
    ],
)
def test_reason_3_cancels_the_days_named_or_else_the_month(body, extra, days):
    contents = read(sii(sii_point(OCTOBER, body, extra=f"<Motivazione>3</Motivazione>{extra}"), flow="RFO"))

    assert list(energies_of(contents)) == list(ramp(*days))
    assert set(contents.points[0].readings.quality) == {Quality.CANCELLED}


def test_a_correction_after_a_cancellation_stands():
    cancelled = sii_point(JUNE, "<Ea>16</Ea>", extra="<Motivazione>3</Motivazione>")
    corrected = sii_point(JUNE, CURVE, extra="<Motivazione>2</Motivazione>")

    assert energies_of(read(sii(cancelled, corrected, flow="RFO"))) == ramp(JUNE)


def constants(ka, kr, kp, treatment="O"):
    return f"<DatiPdp><Trattamento>{treatment}</Trattamento><Ka>{ka}</Ka><Kr>{kr}</Kr><Kp>{kp}</Kp></DatiPdp>"


@pytest.mark.parametrize(
    ("flow", "ka", "kr", "kp"), [("PDO", 1, 1, 1), ("RFO", 1, 1, 1), ("PDO2G", 25, 40, 3), ("RNO2G", 25, 40, 3)]
)
def test_only_a_2g_meters_curve_is_multiplied_by_its_constants(flow, ka, kr, kp):
    tags = {"Ea": "1,977", "Er": "0,003", "Eri": "0,005", "Erc": "0,007"}
    body = "<PotMax>15,352</PotMax>" + "".join(f'<{tag} E1="{kwh}">16</{tag}>' for tag, kwh in tags.items())

    contents = read(sii(sii_point(JUNE, body, extra=constants("25,000", "40,000", "3,000")), flow=flow))

    got = contents.points[0].readings
    values = [got.energy_wh[0], got.reactive_varh[0], got.fed_reactive_varh[0], got.capacitive_varh[0]]
    assert values == [1977 * ka, 3 * kr, 5 * kr, 7 * kr]
    assert [(each.month, each.kw) for each in contents.maxima] == [(date(2025, 6, 1), Decimal("15.352") * kp)]


@pytest.mark.parametrize(
    ("body", "extra", "reason"),
    [
        (f"<Validato>N</Validato><PotMax>9,000</PotMax>{CURVE}", "", "Validato N"),
        (CURVE, constants("0,000", 1, 1), "Ka is zero"),
        ("<EaF1>1</EaF1><EaF2>1</EaF2><EaF3>1</EaF3>", constants(1, 1, 1), "only the registers"),
        ("<EaF1>1</EaF1><EaF2>1</EaF2><EaF3>1</EaF3><EaF4>1</EaF4>", constants(1, 1, 1, "F"), "not F1, F2 and F3"),
        ("<EaF1>1</EaF1>", constants(1, 1, 1, "F"), "not F1, F2 and F3"),
    ],
)
def test_what_cannot_be_billed_is_passed_over_by_name(body, extra, reason):
    contents = read(sii(sii_point(JUNE, body, extra=extra), flow="PNO2G"))

    (note,) = contents.passed_over
    assert all(part in note for part in ("flow.xml", POD, reason))
    assert (contents.points, contents.registers, contents.maxima) == ([], [], [])


def register(month, f1, ka=10):
    body = f"<PotMax>7,500</PotMax><EaF1>{f1}</EaF1><EaF2>{month},500</EaF2><EaF3>4,000</EaF3>"
    return sii_point(JUNE, body, extra=f"<DataMisura>30/{month:02}/2025</DataMisura>{constants(ka, ka, ka, 'F')}")


def test_totals_are_the_rise_of_the_registers_times_the_constant():
    contents = read(sii(register(6, "130,250"), register(4, "100,000"), flow="PNO"))

    days = Period(date(2025, 5, 1), date(2025, 7, 1))
    assert contents.totals[0].totals == [(days, "F1", Decimal("302.5")), (days, "F2", 20), (days, "F3", 0)]
    assert {each.kw for each in contents.maxima} == {Decimal("7.5")}


@pytest.mark.parametrize("later", [[], [register(6, "3,000")], [register(6, "130,000", ka=20)]])
def test_a_lone_register_or_one_of_another_meter_gives_no_total(later):
    contents = read(sii(register(4, "100,000"), *later, flow="PNO"))

    assert (len(contents.registers), contents.totals) == (1 + len(later), [])


def test_all_problems_are_reported_together():
    body = '<Ea Dst="0" E1="1">26</Ea><Ea E1="1">32</Ea><Ea E1="x" E97="1">1</Ea><Ea Dst="2" E13="1">26</Ea>'

    causes = causes_of(sii(sii_point(OCTOBER, body), sii_point(JUNE, CURVE, point="")))

    expected = ["25 hours", "not a day of 10/2025", "column E1:", "column E97", "column E13", "not a point code"]
    assert all(part in cause for part, cause in zip(expected, causes, strict=True))


def test_a_flow_without_curves_is_named():
    assert "“PNO”" in read(sii(flow="PNO")).passed_over[0]
    assert "“SMIS”" in read(sii(sii_point(JUNE, CURVE), flow="SMIS")).passed_over[0]


def test_other_xml_is_left_to_others():
    assert read("<invoice><Pod/></invoice>") is None
