"""Where meter gateways post their readings."""

from ninja import Router

from curves.readings.telemetry import GatewayBatch, GatewayReceipt, receive_batch
from portal.api.auth import ApiRequest, scoped
from portal.models.tokens import Scope

router = Router(tags=["Telemetry"])


@router.post("/telemetry", auth=scoped(Scope.TELEMETRY), response=GatewayReceipt, summary="Send a batch of readings")
def send_readings(request: ApiRequest, batch: GatewayBatch) -> GatewayReceipt:
    """A batch is stored whole, or refused with every problem listed. It may be late, repeated or out of order.

    A partly measured interval is scaled up to the whole, and is an estimate below the supply's reliable share (90 %
    by default). Of several values for one interval, the highest `revision` stands; then the most fully measured; then
    an hour over a quarter-hour. Two different values that tie are refused: to correct a value, raise `revision`.
    """
    return receive_batch(batch, request.auth.reachable_points(), request.arrived_at)
