from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.files.contents import Price
from tests.layouts import JUNE, MARCH, causes_of, quarters_of, read, series

MIDNIGHT = min(quarters_of(JUNE))


def as_year_workbook(rows):
    header = ["Data/Date\r\n(YYYYMMDD)", "Ora\r\n/Hour", "Periodo\r\n/Period", "NAT", "PUN INDEX GME"]
    body = [[f"{day:%Y%m%d}", hour, period, "1", str(price)] for day, hour, period, price in rows]
    return read([header, *body], workbook=True)


def as_site_csv_newest_first(rows):
    body = [[f"{day:%d/%m/%Y}", hour, period, f"{price:.6f}".replace(".", ",")] for day, hour, period, price in rows]
    return read([["Data", "Ora", "Periodo", "€/MWh"], *body[::-1]])


def as_xml(rows):
    record = "<Prezzi><Data>{:%Y%m%d}</Data><Ora>{}</Ora><Periodo>{}</Periodo><NAT>1</NAT><PUN>{:.6f}</PUN></Prezzi>"
    return read(f"<NewDataSet>{''.join(record.format(*row) for row in rows).replace('.', ',')}</NewDataSet>")


@given(series(), st.sampled_from([1, 4]), st.sampled_from([as_year_workbook, as_site_csv_newest_first, as_xml]))
def test_any_prices_read_back_unchanged(written, length, through):
    days, numbers = written
    rows, expected = [], []
    for day in days:
        for n, quarter in enumerate(quarters_of(day)):
            if n % length == 0 and quarter in numbers:
                price = Decimal(numbers[quarter] - 500) / 10_000
                rows.append((day, str(n // 4 + 1), str(n + 1) if length == 1 else "", price))
                expected.append(Price(quarter, length, price))

    assert through(rows).prices == expected


def test_quarter_hours_replace_the_hour_that_they_split():
    contents = as_year_workbook([(JUNE, "1", "", 10), (JUNE, "1", "2", "138.69857999999999")])

    assert contents.prices == [Price(MIDNIGHT + 1, 1, Decimal("138.69858"))]
    assert "lacks some prices of 16/06/2025" in contents.warnings[0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Data", "€/MWh"], ["16/06/2025", "100,5"]], "daily means"),
        ([["Data", "Ora", "PUN"], ["20250616", "1", "9"], ["20250617", "1", "9"]], "daily means"),
        ([["Data", "Ora", "NAT", "NORD"], ["20250616", "1", "9", "9"]], "PUN is missing"),
        ([["Data", "Ora", "PUN"], [f"{MARCH:%Y%m%d}", "24", "9"]], "line 2, column Ora: “24” must be from 1 to 23"),
        ([["Data", "Ora", "PUN"], ["20250616", "0", "9"]], "from 1 to 24"),
        ([["Data", "Ora", "Periodo", "PUN"], ["20250616", "2", "1", "9"]], "not in hour 2"),
        ([["Data", "Ora", "PUN"], ["20250616", "1", "9"], ["20250616", "1", "8"]], "another value"),
        ([["Data", "Mercato", "Ora", "PUN"], ["20250616", "MI1", "1", "9"]], "MGP"),
        ([["Data", "Ora", "PUN"], ["20250616", "1", ""]], "no prices"),
    ],
)
def test_what_is_not_the_pun_of_each_interval_is_refused(rows, cause):
    assert cause in causes_of(rows)[0]


def test_an_export_that_does_not_name_its_price_is_warned_of():
    assert "Check that it is the PUN" in as_site_csv_newest_first([(JUNE, "1", "", 10)]).warnings[-1]


def test_prices_by_clock_time_are_left_to_plain_tables():
    assert read([["Data", "Ora", "PUN"], ["16/06/2025", "00:00", "9"]]) is None
    assert read([["Data", "PUN"], ["16/06/2025 00:00", "9"], ["16/06/2025 01:00", "9"]]) is None
