"""Every kind of request. A new one is a module beside this, and an entry here."""

from portal.requests.base import Kind
from portal.requests.breakdown import Breakdown
from portal.requests.fixed_price import FixedPrice
from portal.requests.maintenance import MaintenanceRequest
from portal.requests.meter_check import MeterCheckRequest

KINDS: dict[str, Kind] = {
    kind.name: kind for kind in (Breakdown(), MeterCheckRequest(), MaintenanceRequest(), FixedPrice())
}
