"""Generated SII flows."""

from datetime import date

from curves.readings.series import read_series
from curves.rules.clock import Period
from tests import layouts

DATE = date(2025, 3, 18)
CODE, OTHER = "IT001E00000001", "IT001E00000002"


def curve(code, kwh, *, constant=1, stated="", swing=1):
    """`kwh` is a quarter-hour's mean. The values swing around it by the hour, or the meter would seem stuck."""
    values = " ".join(f'E{slot + 1}="{kwh + swing * (-1) ** (slot // 4)},000"' for slot in range(96))
    body = f"<Raccolta>P</Raccolta><TipoDato>E</TipoDato>{stated}<Ea {values}>{DATE:%d}</Ea>"
    return layouts.sii_point(DATE, body, code, f"<DatiPdp><Ka>{constant},000</Ka></DatiPdp>")


def register(code, day, kwh, kind="E"):
    bands = "".join(f"<EaF{band}>{kwh * band},000</EaF{band}>" for band in (1, 2, 3))
    return (
        f"<DatiPod><Pod>{code}</Pod><DataMisura>{day:%d/%m/%Y}</DataMisura>"
        "<DatiPdp><Trattamento>F</Trattamento><Ka>1,000</Ka></DatiPdp>"
        f"<Misura><Raccolta>P</Raccolta><TipoDato>{kind}</TipoDato><Validato>S</Validato>{bands}</Misura></DatiPod>"
    )


def flow(*points, kind="PDO2G"):
    return layouts.sii(*points, flow=kind).encode()


def day_kwh(point):
    return read_series(point, Period.day_of(DATE)).energy_wh.sum() / 1000
