"""The year's excise as a workbook: summed by province and step, then by month, then row by row."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.accounts.excise import TAXED_COMMODITIES, ZERO, Row, rows
from billing.documents.exports import Table
from billing.documents.sheets import MONEY, MONTH, QUANTITY, Column, Sheet, xlsx
from billing.models import Document
from curves.models import SupplyPoint

SUMMED = ("quantity", "excise", "surcharge")


def points_without_address() -> QuerySet[SupplyPoint]:
    """Those that have been billed, and belong in a worksheet."""
    billed = Document.objects.issued().values("contract__point")
    return SupplyPoint.objects.filter(address="", commodity__in=TAXED_COMMODITIES, pk__in=billed)


def excise(year: int) -> Table:
    return Table(list(Row._fields), rows(year))


def excise_xlsx(year: int) -> bytes:
    found = list(rows(year))
    unplaced = sorted({(row.point, row.member) for row in found if not row.province})
    found = [row._replace(province=row.province or _("No address")) for row in found]
    by_month = [row._replace(issued=row.issued.replace(day=1)) for row in found]
    columns = _columns()
    monthly = columns | {"issued": Column(_("Month of issue"), 18, MONTH)}
    sheets = [
        _summary(_("Year"), found, columns, "province", "unit", "step", "rate"),
        _summary(_("By month"), by_month, monthly, "issued", "month", "province", "unit", "step", "rate"),
        Sheet(_("Documents"), list(columns.values()), sorted(found, key=attrgetter("issued", "documents", "month"))),
    ]
    if unplaced:
        sheets.append(Sheet(_("No address"), [columns["point"], columns["member"]], unplaced))
    return xlsx(sheets)


def _summary(title: str, found: list[Row], columns: dict[str, Column], *by: str) -> Sheet:
    return Sheet(title, [columns[name] for name in (*by, *SUMMED)], _sums(found, by))


def _sums(found: list[Row], by: tuple[str, ...]) -> Iterator[tuple[object, ...]]:
    """It ends with a total for each unit, since kWh and Smc do not add up."""
    groups, totals = defaultdict(list), defaultdict(list)
    for row in sorted(found, key=lambda row: attrgetter(*by)(row._replace(rate=row.rate or ZERO))):
        groups[attrgetter(*by)(row)].append(row)
        totals[_("Total"), *(row.unit if name == "unit" else None for name in by[1:])].append(row)
    for key, own in (*groups.items(), *totals.items()):
        yield *key, *(sum(getattr(row, name) for row in own) for name in SUMMED)


def _columns() -> dict[str, Column]:
    """In the order of `Row`."""
    return {
        "issued": Column(_("Date"), 12),
        "month": Column(_("Month supplied"), 18, MONTH),
        "province": Column(_("Province")),
        "step": Column(_("Step or exemption"), 48),
        "rate": Column(_("Rate"), 12),
        "unit": Column(_("Unit"), 8),
        "quantity": Column(_("Quantity"), 18, QUANTITY),
        "excise": Column(_("Excise"), format=MONEY),
        "surcharge": Column(_("Regional surcharge"), 22, MONEY),
        "point": Column(_("Supply point"), 20),
        "member": Column(_("Member"), 40),
        "documents": Column(_("Documents"), 26),
    }
