"""The national price (PUN) in the tables of the Gestore dei Mercati Energetici, by hour or by quarter-hour."""

import re
from collections import Counter
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from curves.files.contents import Contents, Price
from curves.files.layouts.days import hours_in
from curves.files.layouts.table import Row, Table, key_of
from curves.files.merging_prices import finest
from curves.files.sheets import Sheet
from curves.files.zones import rows_of_zones
from curves.refusals import Refusal
from curves.rules.clock import first_quarter, quarter_start

DAY = ("Data", "Date", "Data/Date (YYYYMMDD)", "Data/Date")
HOUR = ("Ora", "Hour", "Ora/Hour")
PERIOD = ("Periodo", "Period", "Periodo/Period")
PUN = ("PUN", "PUN INDEX GME", "PUN INDEX")
UNNAMED_PRICE = ("€/MWh", "EUR/MWh")
"""The site's own export, whose sheet's name alone says which price it is."""
ZONES = ("NAT", "NORD")
DAY_KEYS, PRICE_KEYS = set(map(key_of, DAY)), set(map(key_of, (*PUN, *UNNAMED_PRICE)))
CLOCK_TIME = re.compile(r"[ T](?!0?0:00|12:00(:00)? ?AM)\d\d?:\d\d")
"""Other than midnight, which a spreadsheet adds to dates."""
PRICE_PLACES = 6


def read(sheet: Sheet) -> Contents | None:
    if not (table := Table.under(sheet, _is_header)):
        return None
    day_column, hour, period = table.required(*DAY), table.column(*HOUR), table.column(*PERIOD)
    body = (Row(*row) for row in sheet.rows[table.header_at + 1 :])
    if any(":" in row[hour] or CLOCK_TIME.search(row[day_column]) for row in body if row[day_column][:1].isdigit()):
        return None  # GME counts its hours; a table with clock times is a plain one.
    price = table.required(*PUN, *UNNAMED_PRICE)
    rows = table.dated_rows(day_column, max(price, hour or 0, period or 0))
    rows = _without_zones(table, rows, price)
    if (hour is None and period is None) or 1 < len(rows) == len({day for day, _row in rows}):
        cause = _("%(file)s holds daily means. Download the prices of each hour or quarter-hour instead.")
        raise Refusal(cause % {"file": sheet.name})
    prices = _prices(table, rows, hour, period, price)
    table.problems.refuse_if_any()
    if not prices:
        raise Refusal(_("%(file)s holds no prices. Download it again.") % {"file": sheet.name})
    warnings = _incomplete_days(sheet.name, prices)
    if table.column(*PUN) is None and "pun" not in sheet.name.lower():
        warning = _("%(file)s does not name its price. Check that it is the PUN, and not a zone's.")
        warnings.append(warning % {"file": sheet.name})
    return Contents("GME", prices=prices, warnings=warnings)


def _is_header(keys: set[str]) -> bool:
    return bool(keys & DAY_KEYS) and (bool(keys & PRICE_KEYS) or set(map(key_of, ZONES)) <= keys)


def _without_zones(table: Table, rows: list[tuple[date, Row]], price: int) -> list[tuple[date, Row]]:
    titles = [table.sheet.name, *(cell for _line, cells in table.sheet.rows[: table.header_at] for cell in cells)]
    beside = {name: [row[n] for _day, row in rows] for n, name in enumerate(table.header.cells) if n != price}
    zonal = rows_of_zones(table.sheet.name, table.header[price], titles, beside)
    return [row for place, row in enumerate(rows) if place not in zonal]


def _prices(
    table: Table, rows: list[tuple[date, Row]], hour: int | None, period: int | None, price: int
) -> list[Price]:
    figures, market = table.figures(rows, [price], ",."), table.column("Mercato")
    found: dict[tuple[int, int], tuple[Price, int]] = {}
    for day, row in rows:
        if row[market].upper() not in ("", "MGP"):
            table.complain(row, _("Only the day-ahead market, MGP, sets the PUN."), market)
        if not row[price]:
            continue
        eur_mwh, by_hour = table.parsed(figures.number, row, price), hour is not None and row[period] in ("", "0")
        offset = _offset(table, row, day, hour, None if by_hour else period)
        if eur_mwh is None or offset is None:
            continue
        # A typed cell carries binary noise beyond the decimals that GME publishes.
        if eur_mwh.adjusted() < PRICE_PLACES and eur_mwh != round(eur_mwh, PRICE_PLACES):
            eur_mwh = round(eur_mwh, PRICE_PLACES)
        new = Price(first_quarter(day) + offset, 4 if by_hour else 1, eur_mwh)
        earlier, line = found.setdefault((new.quarter, new.quarters), (new, row.line))
        if earlier != new:
            cause = _("Line %(line)s gives another value for %(time)s. Keep only the right one.")
            table.complain(row, cause % {"line": line, "time": f"{quarter_start(new.quarter):%d/%m/%Y %H:%M}"}, price)
    return finest([price for price, _line in found.values()])


def _offset(table: Table, row: Row, day: date, hour: int | None, period: int | None) -> int | None:
    """Quarter-hours since midnight."""
    # The quarter-hourly download gives no hour.
    has_hour = period is None or row[hour]
    nth_hour = None if hour is None or not has_hour else table.parsed(partial(_counted, most=hours_in(day)), row, hour)
    if period is None:
        return None if nth_hour is None else (nth_hour - 1) * 4
    if (nth := table.parsed(partial(_counted, most=hours_in(day) * 4), row, period)) is None:
        return None
    if nth_hour not in (None, (nth + 3) // 4):
        cause = _("Quarter-hour %(period)s is not in hour %(hour)s. Download the file again.")
        table.complain(row, cause % {"period": nth, "hour": nth_hour}, period)
    return nth - 1


def _counted(text: str, most: int) -> int:
    if (match := re.fullmatch(r"([0-9]{1,3})([.,]0{1,2})?", text)) and 1 <= int(match[1]) <= most:
        return int(match[1])
    raise Refusal(_("“%(text)s” must be from 1 to %(most)s on this day.") % {"text": text[:40], "most": most})


def _incomplete_days(file: str, prices: list[Price]) -> list[str]:
    covered: Counter[date] = Counter()
    for price in prices:
        covered[quarter_start(price.quarter).date()] += price.quarters
    days = [day for day, quarters in covered.items() if quarters < hours_in(day) * 4]
    warning = _("%(file)s lacks some prices of %(day)s. Incomplete days: %(count)s.")
    return [warning % {"file": file, "day": f"{days[0]:%d/%m/%Y}", "count": len(days)}] if days else []
