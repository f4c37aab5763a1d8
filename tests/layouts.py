"""Writers of the named layouts. They walk the real clock, so they share no arithmetic with the readers."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import strategies as st
from lxml import etree

from curves.files.layouts import SHEET_LAYOUTS, XML_LAYOUTS
from curves.files.sheets import Sheet
from curves.refusals import Refusal

ROME = ZoneInfo("Europe/Rome")
POD = "IT001E00000001"
MARCH, JUNE, OCTOBER = date(2025, 3, 30), date(2025, 6, 16), date(2025, 10, 26)


def quarters_of(day):
    """Each quarter-hour's number, with its start on the Rome clock."""
    start, end = (int(datetime.combine(day + timedelta(n), time(), ROME).timestamp()) // 900 for n in (0, 1))
    return {quarter: datetime.fromtimestamp(quarter * 900, UTC).astimezone(ROME) for quarter in range(start, end)}


def ramp(*days):
    return {quarter: 100_010 + quarter % 1000 * 10 for day in days for quarter in quarters_of(day)}


@st.composite
def series(draw):
    """Three days around a clock change, or plain ones, with idle spells and gaps."""
    middle = draw(st.sampled_from([MARCH, OCTOBER, JUNE, date(2016, 10, 30), date(2024, 3, 31), date(2025, 1, 1)]))
    days, random = [middle + timedelta(n) for n in (-1, 0, 1)], draw(st.randoms(use_true_random=True))
    most, gaps = draw(st.sampled_from([0, 999, 5_000_000])), draw(st.sampled_from([0, 0.2]))
    quarters = [quarter for day in days for quarter in quarters_of(day)]
    return days, {quarter: random.randint(0, most) for quarter in quarters if random.random() >= gaps}


def kwh(energy_wh, mark=","):
    return "" if energy_wh is None else f"{Decimal(energy_wh) / 1000:f}".replace(".", mark)


def day_parts(day, energies, mark=","):
    """The cells of a day by clock slot: one part, or two in October."""
    parts = [{}, {}]
    for quarter, start in quarters_of(day).items():
        late = len(quarters_of(day)) == 100 and not start.dst()
        parts[late][start.hour * 4 + start.minute // 15] = kwh(energies.get(quarter), mark)
    return [part for part in parts if part]


def edistribuzione(days, energies, mark=",", spelling="%d/%m/%Y"):
    clock = [f"{datetime(2000, 1, 1, tzinfo=UTC) + timedelta(minutes=15 * n):%H:%M}" for n in range(97)]
    rows = [["Giorno", *(f"{clock[n]}-{clock[n + 1]}" for n in range(96))]]
    for day in days:
        for part in day_parts(day, energies, mark):
            rows.append([day.strftime(spelling), *(part.get(slot, "0") for slot in range(96))])
    return rows


def unareti(days, energies, mark=".", padded=True, prefix="CONSUMO_"):
    measures = [f"{prefix}ATTIVA_PRELEVATA", f"{prefix}REATTIVA_INDUTTIVA_PRELEVATA", "REATTIVA_INDUTTIVA_IMMESSA"]
    rows = [["POD", "DATA", "ORA", "FL_ORA_LEGALE", *measures, "TIPO_DATO"]]
    for day in days:
        cells = {
            ("2" if start.dst() else "1", f"{start:%H%M%S}"): kwh(energies.get(quarter), mark)
            for quarter, start in quarters_of(day).items()
        }
        if padded and len(cells) != 96:
            cells = {(flag, f"{n // 4:02}{n % 4 * 15:02}00"): "0" for flag in "21" for n in range(96)} | cells
        rows += [[POD, f"{day:%Y%m%d}", clock, flag, cell, "", "", "E"] for (flag, clock), cell in cells.items()]
    return rows


def portale_consumi(days, energies, mark=".", received="31/12/2025", reason=""):
    curves = [f"{name}{n}" for name in ("ea", "er") for n in range(1, 97)]
    rows = [["pod", "data_lettura", "data_ricezione", "motivazione", *curves]]
    for day in days:
        part = day_parts(day, energies, mark)[-1]
        rows.append([POD, f"{day:%d/%m/%Y}", received, reason, *(part.get(n, "0") for n in range(96)), *["2"] * 96])
    return rows


def sii_curve(day, energies, tag="Ea"):
    parts = day_parts(day, energies)
    flags = "23" if len(parts) == 2 else "1" if len(parts[0]) == 92 else "0"
    cells = [" ".join(f'E{slot + 1}="{cell}"' for slot, cell in part.items() if cell) for part in parts]
    return "".join(f'<{tag} Dst="{dst}" {each}>{day:%d}</{tag}>' for dst, each in zip(flags, cells, strict=True))


def sii_point(day, body, point=POD, extra="", holder="Misura"):
    return f"<DatiPod><Pod>{point}</Pod><MeseAnno>{day:%m/%Y}</MeseAnno>{extra}<{holder}>{body}</{holder}></DatiPod>"


def sii(*points, flow="PDO", namespace=""):
    return f'<FlussoMisure xmlns="{namespace}" CodFlusso="{flow}">{"".join(points)}</FlussoMisure>'


def read(source, workbook=False):
    """Rows of cells, or XML, through the first layout that takes it."""
    if isinstance(source, str):
        found = (layout.read(etree.fromstring(source), "flow.xml") for layout in XML_LAYOUTS)
    else:
        found = (layout.read(Sheet("file", list(enumerate(source, 1)), workbook)) for layout in SHEET_LAYOUTS)
    return next(filter(None, found), None)


def energies_of(contents):
    (point,) = contents.points
    return dict(zip(point.readings.quarter.tolist(), point.readings.energy_wh.tolist(), strict=True))


def causes_of(source, workbook=False):
    with pytest.raises(Refusal) as refusal:
        read(source, workbook)
    return refusal.value.causes
