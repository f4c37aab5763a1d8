"""A member's supply points, and what they consumed."""

from datetime import date, datetime
from typing import Literal

from django.utils.translation import gettext as _
from ninja import Router
from pydantic import BaseModel, Field

from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import first_quarter, quarter_start
from curves.rules.readings import NO_VALUE, Series, Source
from curves.rules.units import to_kwh
from portal.api.auth import ApiRequest, point_of, scoped
from portal.api.encoding import Day, Exact, bounded_period
from portal.models import Scope

router = Router(tags=["Points and readings"], auth=scoped(Scope.READ))

Resolution = Literal["quarter_hour", "hour"]
QUARTERS = {"quarter_hour": 1, "hour": 4}
MAX_DAYS = {"quarter_hour": 92, "hour": 366}


class SupplyOut(BaseModel):
    first_day: date
    last_day: date
    has_curves: bool


class PointOut(BaseModel):
    code: str
    name: str
    commodity: SupplyPoint.Commodity
    meter: SupplyPoint.Meter
    supplies: list[SupplyOut]


class ReadingOut(BaseModel):
    start_at: datetime
    energy_kwh: Exact | None = Field(default=None, description="Null if any part of the interval has no reading.")
    reactive_kvarh: Exact | None = None
    quality: Literal["measured", "estimated", "missing"] = "missing"
    source: str | None = Field(
        default=None, description="distributor, telemetry or staff; mixed for an hour with several."
    )
    spread_from_hour: bool = Field(default=False, description="This quarter-hour is a fourth of an hourly reading.")


class GapOut(BaseModel):
    start_at: datetime
    end_at: datetime


class ReadingsOut(BaseModel):
    resolution: Resolution
    readings: list[ReadingOut]
    gaps: list[GapOut] = Field(description="The runs without a reading, up to now.")


@router.get("/points", response=list[PointOut])
def list_points(request: ApiRequest) -> list[PointOut]:
    """Your company's supply points, each with the periods in which it is supplied."""
    return [
        PointOut(
            code=point.code,
            name=point.name,
            commodity=SupplyPoint.Commodity(point.commodity),
            meter=SupplyPoint.Meter(point.meter),
            supplies=[
                SupplyOut(first_day=supply.start_date, last_day=supply.last_date, has_curves=supply.has_curves)
                for supply in point.supplies.all()
            ],
        )
        for point in request.auth.reachable_points().prefetch_related("supplies")
    ]


@router.get("/points/{code}/readings", response=ReadingsOut)
def list_readings(
    request: ApiRequest, code: str, first_day: Day, last_day: Day, resolution: Resolution = "hour"
) -> ReadingsOut:
    """Every interval of up to 366 days by hour, or 92 by quarter-hour. A missing reading is null, never zero."""
    point = point_of(request, code)
    if point.meter != SupplyPoint.Meter.INTERVAL:
        raise Refusal(_("This point's meter gives only totals, not hours or quarter-hours."))
    series = read_series(point, bounded_period(first_day, last_day, MAX_DAYS[resolution]))
    return ReadingsOut(
        resolution=resolution,
        readings=_intervals(series, QUARTERS[resolution]),
        gaps=[GapOut(start_at=gap.start_at, end_at=gap.end_at) for gap in series.gaps(request.arrived_at)],
    )


def _intervals(series: Series, quarters: int) -> list[ReadingOut]:
    origin = first_quarter(series.period.start)
    columns = (series.source, series.energy_wh, series.reactive_varh, series.estimated, series.by_hour)
    rows = zip(*(column.reshape(-1, quarters).tolist() for column in columns), strict=True)
    readings = []
    for place, (sources, energy_wh, reactive_varh, estimated, by_hour) in enumerate(rows):
        start_at = quarter_start(origin + place * quarters)
        if not all(sources):
            readings.append(ReadingOut(start_at=start_at))
            continue
        readings.append(
            ReadingOut(
                start_at=start_at,
                energy_kwh=to_kwh(sum(energy_wh)),
                reactive_kvarh=None if NO_VALUE in reactive_varh else to_kwh(sum(reactive_varh)),
                quality="estimated" if any(estimated) else "measured",
                source=Source(sources[0]).name.lower() if len(set(sources)) == 1 else "mixed",
                spread_from_hour=by_hour == [True],
            )
        )
    return readings
