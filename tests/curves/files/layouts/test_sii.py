from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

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


@pytest.mark.parametrize(("factor", "warnings"), [("1,000", 0), ("1", 0), ("40,000", 1), ("10", 1)])
def test_a_meter_constant_is_warned_of_and_never_applied(factor, warnings):
    contents = read(sii(sii_point(JUNE, CURVE, extra=f"<DatiPdp><Ka>{factor}</Ka></DatiPdp>")))

    assert (energies_of(contents), len(contents.warnings)) == (ramp(JUNE), warnings)


def test_all_problems_are_reported_together():
    body = '<Ea Dst="0" E1="1">26</Ea><Ea E1="1">32</Ea><Ea E1="x" E97="1">1</Ea><Ea Dst="2" E13="1">26</Ea>'

    causes = causes_of(sii(sii_point(OCTOBER, body), sii_point(JUNE, CURVE, point="")))

    expected = ["25 hours", "not a day of 10/2025", "column E1:", "column E97", "column E13", "not a point code"]
    assert all(part in cause for part, cause in zip(expected, causes, strict=True))


def test_a_flow_without_curves_is_named():
    assert "“PNO”" in causes_of(sii(flow="PNO"))[0]


def test_other_xml_is_left_to_others():
    assert read("<invoice><Pod/></invoice>") is None
