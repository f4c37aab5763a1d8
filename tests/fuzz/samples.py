"""Small generated files that each reader accepts, for the fuzzer to damage."""

import io
from datetime import UTC, datetime, timedelta

from xlsxwriter import Workbook

from tests import books, layouts
from tests.fuzz.mutation import zipped
from tests.layouts import JUNE, MARCH, OCTOBER, POD, kwh, quarters_of, ramp

BANDS_POINT, GAS_POINT = "IT888E90000002", "00880000000003"
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

BOOK = f"""{books.TOML.replace("[supplier]", f"[supplier]{chr(10)}next_number = {{ 2026 = 154 }}")}
monthly_fee = 1500.5
programming_week = [{{ up_to = 2, rate = 0.52 }}, {{ up_to = 4, rate = 0.26 }}]
win_win = {{ alpha = 0.6 }}
loyalty = [{{ from = 2023-01-01, to = 2025-12-31, earlier_mwh = 5200 }}]
[[contract.changes]]
from = 2025-02-01
max_power_kw = 1400

[[point]]
code = "{BANDS_POINT}"
member = "A1"
name = "Forno"
meter = "bands"

[[point]]
code = "{GAS_POINT}"
member = "A1"
commodity = "gas"
meter = "single"

[[blackout]]
points = ["{books.POINT}"]
cause = "demand"
start = 2025-01-14T09:00:00+01:00
end = 2025-01-14T11:30:00+01:00
""".replace("end = 2025-01-31", "end = 2025-12-31\nbilled_through = 2025-01-31\npayment_days = 30").encode()

INDICES = [
    ["index", "month", "value"],
    ["ct", "2026-01", "38.56"],
    ["ct", "2026-02", "39.1"],
    ["psv", "2026-01", "1250.5"],
]
TOTALS = [
    ["point", "from", "to", "band", "quantity"],
    *([BANDS_POINT, "2025-01-01", "2025-01-31", band, "7857.5"] for band in ("F1", "F2", "F3")),
    [GAS_POINT, "2025-01-01", "2025-02-28", "", "1840"],
]
RATES = [
    ["item", "unit", "plans", "from", "to", "value", "above", "up_to", "voltage", "estimate", "name", "note"],
    [
        "excise",
        "energy",
        "orobie",
        "2026-01-01",
        "2026-12-31",
        "0.0125",
        "",
        "200000",
        "",
        "yes",
        "Accisa",
        "Già vista",
    ],
    ["excise", "energy", "orobie", "2026-01-01", "2026-12-31", "0.0075", "200000", "", "", "", "", ""],
    ["network", "power", "pun_hourly", "2026-01-15", "", "31.5", "", "", "MV", "no", "", ""],
]
PAYMENTS = [
    ["Date", "Amount", "Reference", "Member code"],
    ["2026-03-31", "1234.56", "Fattura 2026/12 società", "A1"],
    ["2026-04-02", "80.50", "Saldo", "A1"],
]


def text(rows, delimiter=","):
    return "".join(delimiter.join(row) + "\n" for row in rows).encode()


def workbook(rows):
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True, "strings_to_numbers": True}) as book:
        book.set_properties({"created": datetime(2026, 1, 1, tzinfo=UTC)})
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def tables(rows):
    """As an English and an Italian spreadsheet save it."""
    return [text(rows), text(rows, ";").replace(b".", b",")]


def meter_tables():
    days = [MARCH, JUNE, OCTOBER]
    named = [layouts.edistribuzione(days, ramp(*days)), layouts.portale_consumi([JUNE], ramp(JUNE))]
    named += [layouts.unareti([day], ramp(day))[:rows] for day, rows in ((JUNE, 9), (OCTOBER, None))]
    return [text(rows, ";") for rows in named + plain_tables()] + [text(own_export())]


def own_export():
    starts = list(quarters_of(OCTOBER).values())[6:18]
    rows = [[POD, start.isoformat(timespec="minutes"), "12.5", "measured"] for start in starts]
    return [["point", "start", "kwh", "quality"], *rows]


def plain_tables():
    june, october = list(quarters_of(JUNE).values())[:12], list(quarters_of(OCTOBER).values())[:20]
    quarter = timedelta(minutes=15)
    return [
        [["Inizio", "Energia (kWh)"], *([f"{at:%d/%m/%Y %H:%M}", "12,5"] for at in october)],
        [["Logger"], ["Data", "Ora fine", "kW", "kvarh"], *([f"{at:%d/%m/%Y}", f"{at:%X}", "50", "2"] for at in june)],
        [["start", "end", "Wh"], *([at.isoformat(), (at + quarter).isoformat(), "1250"] for at in june)],
        [["pod", "start", "minutes", "kwh"], *([POD, at.isoformat(), "15", "1.5"] for at in june)],
        [["start", "kwh"], *([str(int(at.timestamp())), "1.5"] for at in june)],
        [["Data", "Ora", "kWh"], *([f"{at:%d/%m/%Y}", f"{at:%H:%M}-{at + quarter:%H:%M}", "3"] for at in june)],
    ]


def price_tables():
    hours = [["Data", "Ora", "PUN"], *([f"{OCTOBER:%Y%m%d}", str(n), "110,27"] for n in range(1, 26))]
    quarters = [[f"{JUNE:%d/%m/%Y}", str(n // 4 + 1), str(n + 1), kwh(98_760 + n)] for n in range(8)]
    own = [[at.isoformat(timespec="minutes"), "110.27"] for at in list(quarters_of(JUNE).values())[::4]]
    return [
        text(hours, ";"),
        text([["Data", "Ora", "Periodo", "€/MWh"], *quarters], ";"),
        text([["start", "eur_mwh"], *own]),
    ]


def xml_files():
    def flow(day, kind, extra):
        curves = "".join(layouts.sii_curve(day, dict(list(ramp(day).items())[:16]), tag) for tag in ("Ea", "Er"))
        return layouts.sii(layouts.sii_point(day, f"<TipoDato>E</TipoDato>{curves}", extra=extra), flow=kind)

    price = "<Prezzi><Data>20250616</Data><Ora>1</Ora><Periodo>{}</Periodo><PUN>110,27</PUN></Prezzi>"
    files = [
        flow(JUNE, "PDO", "<DatiPdp><Ka>1</Ka></DatiPdp>"),
        flow(JUNE, "RFO2G", "<Motivazione>3</Motivazione>"),
        flow(OCTOBER, "PDO2G", ""),
        flow(JUNE, "RNO2G", "<DataRilevazione>01/07/2025</DataRilevazione><DatiPdp><Ka>25,000</Ka></DatiPdp>"),
        layouts.sii(layouts.sii_point(JUNE, "<Validato>S</Validato><PotMax>7,5</PotMax><EaM>1,5</EaM>"), flow="PNO"),
        f"<NewDataSet>{''.join(map(price.format, range(1, 5)))}</NewDataSet>",
    ]
    return [file.encode() for file in files]


def zips():
    original, cancellation, *_others = xml_files()
    inner = zipped({"a.xml": original, "b.xml": cancellation})
    return [inner, zipped({"flows.zip": inner, "own.csv": text(own_export()), "letter.txt": b"Dear customer"})]


def weeks():
    by_hour = [["Hour", *DAYS], *([f"{hour:02}:00", *["400.5"] * 7] for hour in range(24))]
    listed = [["Giorno", "Ora", "kWh"], *([day, str(hour), "400"] for day in DAYS for hour in range(24))]
    return [by_hour, [list(column) for column in zip(*by_hour, strict=True)], listed]


def book_curves():
    header = ["point", "week", "from", "day", *(f"{hour:02}" for hour in range(24))]
    datings = [["typical", ""], ["typical", "2025-03-01"], ["2025-01-13", ""]]
    return [text([header, *([books.POINT, *dating, day, *["400"] * 24] for day in DAYS)]) for dating in datings]
