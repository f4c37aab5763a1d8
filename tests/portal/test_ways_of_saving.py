"""Every kind of table reads the same however it was saved, or is refused with a cause."""

import csv
import io
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
import xlsxwriter
from django.utils import timezone

from billing.accounts.payment_files import read_payments
from billing.market.index_files import read_index_file
from billing.market.lighting import load_profile, read_profile
from billing.models import Rate
from billing.rates.files import import_rates
from curves.files.problems import Problems
from curves.files.read import read_file
from curves.files.totals import read_totals_file
from curves.refusals import Refusal
from portal.book.curves import DAYS, HOURS, read_curves
from tests import builders

GAS_POINT = "00881234567890"
LARGE, SMALL = Decimal("1234.5"), Decimal("0.25")
FIRST, LAST = date(2025, 1, 6), date(2025, 1, 13)
MIDNIGHT = datetime(2025, 1, 13)  # noqa: DTZ001


def rates(path):
    import_rates(path.read_bytes(), path.name)
    return list(Rate.objects.order_by("start_date").values_list("name", "start_date", "value"))


def indices(path):
    return list(read_index_file(path.read_bytes(), path.name).items())


def totals(path):
    builders.make_point(code=GAS_POINT, commodity="gas", meter="single")
    (found,) = read_totals_file(path.read_bytes(), path.name).values()
    return [(total.period.start, total.quantity) for total in found]


def payments(path):
    return [(row.paid_date, row.amount_cents, row.reference) for row in read_payments(path.read_bytes(), path.name)]


def lighting(path):
    load_profile("lamps", read_file(path.read_bytes(), path.name), timezone.now())
    return [energy_wh for _quarter, energy_wh in sorted(read_profile("lamps").items())]


def curves(path):
    found = read_curves(path, problems := Problems())
    problems.refuse_if_any()
    return [(curve.start_date, curve.values_wh.tolist()) for curve in found]


# Each reader, with its table and what that means.
SAMPLES = {
    rates: (
        [
            ["item", "name", "unit", "plans", "from", "value"],
            ["system", "Unità", "point", "orobie", FIRST, LARGE],
            ["network", "Rete; più", "energy", "orobie", LAST, SMALL],
        ],
        [("Unità", FIRST, LARGE), ("Rete; più", LAST, SMALL)],
    ),
    indices: (
        [["index", "month", "value"], ["ct", "2025-01", LARGE], ["ct", "2025-02", SMALL]],
        [(("ct", date(2025, 1, 1)), LARGE), (("ct", date(2025, 2, 1)), SMALL)],
    ),
    totals: (
        [["point", "from", "to", "quantità"], [GAS_POINT, FIRST, FIRST, LARGE], [GAS_POINT, LAST, LAST, SMALL]],
        [(FIRST, LARGE), (LAST, SMALL)],
    ),
    payments: (
        [["date", "reference", "amount"], [FIRST, "Società, 1", LARGE], [LAST, "Totale", SMALL]],
        [(FIRST, 123450, "Società, 1"), (LAST, 25, "Totale")],
    ),
    lighting: (
        [["start", "kWh"], *([MIDNIGHT + timedelta(hours=n), each] for n, each in enumerate([LARGE, SMALL] * 12))],
        [1234500, 250] * 12,
    ),
    curves: (
        [["point", "week", "day", *HOURS], *(["IT001E00000001", LAST, day, LARGE, *[SMALL] * 23] for day in DAYS)],
        [(LAST, [1234500, *[250] * 23] * 7)],
    ),
}


def text(rows, *, delimiter=",", days="%Y-%m-%d", number=str, encoding="utf-8", above="", **dialect):
    def spelled(cell):
        if isinstance(cell, date):
            return cell.strftime(f"{days} %H:%M" if isinstance(cell, datetime) else days)
        return number(cell) if isinstance(cell, Decimal) else cell

    csv.writer(file := io.StringIO(), delimiter=delimiter, **dialect).writerows(map(spelled, row) for row in rows)
    return (above + file.getvalue()).encode(encoding)


def italian(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def workbook(rows):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        book.add_worksheet("Notes").write(0, 0, "Checked by the office")
        sheet = book.add_worksheet()
        for line, row in enumerate(rows, 2):
            sheet.write_row(line, 1, row)
    return file.getvalue()


def zipped(data):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("export/table", data)
    return file.getvalue()


WAYS = {
    "clean": text,
    "Italian Excel": lambda rows: text(rows, delimiter=";", days="%d/%m/%Y", number=italian, encoding="cp1252"),
    "Unicode text": lambda rows: text(rows, delimiter="\t", encoding="utf-16"),
    "quoted, with a mark": lambda rows: text(rows, quoting=csv.QUOTE_ALL, encoding="utf-8-sig"),
    "quoted decimal commas": lambda rows: text(rows, number=italian),
    "thousands marks": lambda rows: text(rows, number="{:,}".format),
    "old Mac lines": lambda rows: text(rows, lineterminator="\r"),
    "stated delimiter": lambda rows: text(rows, delimiter="|", above="sep=|\n"),
    "named months": lambda rows: text(rows, days="%d %b %Y"),
    "short years": lambda rows: text(rows, days="%d.%m.%y"),
    "month first": lambda rows: text(rows, days="%m/%d/%Y"),
    "titles": lambda rows: text([["Report"], ["Printed", "today"], [], *rows]),
    "empty rows": lambda rows: text(each for row in rows for each in (row, [""] * len(row))),
    "capitals": lambda rows: text([[f" {heading.upper()} " for heading in rows[0]], *rows[1:]]),
    "columns reversed": lambda rows: text(row[::-1] for row in rows),
    "trailing delimiters": lambda rows: text([rows[0], *([*row, ""] for row in rows[1:])]),
    "header repeated": lambda rows: text([*rows[:2], rows[0], *rows[2:]]),
    "totals row": lambda rows: text([*rows, ["Totale", *[""] * (len(rows[0]) - 2), LARGE + SMALL]]),
    "workbook": workbook,
    "zip": lambda rows: zipped(text(rows)),
    "zipped workbook": lambda rows: zipped(workbook(rows)),
    "bare decimal commas": lambda rows: text(rows, number=lambda each: str(each).replace(".", "~")).replace(b"~", b","),
    "cut zip": lambda rows: zipped(text(rows))[:-30],
}
REFUSED = {
    **{(reader, "cut zip"): "damaged or cut short" for reader in SAMPLES},
    **{(reader, "bare decimal commas"): "decimal comma" for reader in SAMPLES},
    # The form for payments states the order of dates.
    (payments, "month first"): "line 3: date is “01/13/2025”, with the day and month the other way round",
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("reader", SAMPLES)
def test_a_table_reads_the_same_however_it_was_saved(db, tmp_path, reader, way):
    rows, meaning = SAMPLES[reader]
    (path := tmp_path / "table.csv").write_bytes(WAYS[way](rows))
    if cause := REFUSED.get((reader, way)):
        with pytest.raises(Refusal, match=cause):
            reader(path)
    else:
        assert reader(path) == meaning


@pytest.mark.parametrize(
    ("reader", "heading", "misspelt", "cause"),
    [
        (rates, "name", "nmae", "line 1: There is no column “nmae”"),
        (payments, "reference", "remark", "line 1: The header lacks reference / member / vat number"),
        (curves, ",23", ",24", "line 1: The header lacks Hour 23"),
    ],
)
def test_a_misspelt_heading_is_named(db, tmp_path, reader, heading, misspelt, cause):
    (path := tmp_path / "table.csv").write_bytes(text(SAMPLES[reader][0]).replace(heading.encode(), misspelt.encode()))
    with pytest.raises(Refusal, match=cause):
        reader(path)


def test_a_bare_decimal_comma_cannot_move_a_curves_hours_into_an_empty_column(tmp_path):
    header, *days = SAMPLES[curves][0]
    data = text([[*header, "note"], *([*day, ""] for day in days)])
    (path := tmp_path / "curves.csv").write_bytes(data.replace(b"1234.5", b"1234,5", 1))
    with pytest.raises(Refusal, match="line 2: This row has more cells"):
        curves(path)
