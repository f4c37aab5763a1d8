"""Curves, deadlines and closures, by members and by staff."""

from datetime import date

import time_machine

from tests.builders import make_contract, rome
from tests.posts.scenario import REASON, admin, member, newest, personal_code


def pasted(kwh):
    return {"values_wh": "\n".join(["\t".join([str(kwh)] * 24)] * 7)}


@time_machine.travel(rome("2025-12-01 10:00"))
def point_without_readings(_site):
    make_contract(start=date(2026, 1, 1), last=date(2026, 12, 31))


CODE = {"code": personal_code}
CLOSURE = {"start_date": "2026-03-09", "last_date": "2026-03-10"}
ADD_CLOSURE = member("closures", CLOSURE | {"step": "add"})
WAIVE = admin("curves_waiver_waive", {"week": "2026-02-09"} | REASON, given=point_without_readings)
RESTORE = member(
    "curve_restore", page="curve_receipt", passing="curves_draft", no_ticket="It only fills the person's own draft."
)

SCENARIOS = [
    member(
        "curve_week",
        {"h0": "123", "step": "review"},
        {"h0": "124"},
        review=CODE | {"step": "confirm"},
        passing="curves_draft",
        no_ticket="The form names the version that it is based on.",
    ),
    RESTORE,
    member("curve_discard", page="curve_week", after=RESTORE, no_ticket="It only empties the person's own draft."),
    member("instruction", {"step": "stop"}),
    member("instruction", CODE, after=member("instruction", {"step": "stop"})),
    ADD_CLOSURE,
    member("closures", CLOSURE | {"step": "review"}, review=CODE | {"step": "confirm"}),
    member("remove_closure", page="closures", about=newest("curves.Closure"), after=ADD_CLOSURE),
    admin("curves_supplypoint_enter_curve", pasted(300) | REASON, pasted(310)),
    admin("curves_supplypoint_enter_typical_curve", pasted(300), pasted(310)),
    admin("take_on_curve", pasted(300), pasted(310)),
    admin(
        "curves_supplypoint_extend_deadline",
        {"until_at": "2026-02-22T12:00"} | REASON,
        {"until_at": "2026-02-22T10:00"},
    ),
    admin("curves_supplypoint_adjust_curve", {"h492030": 10} | REASON, {"h492030": 20}),
    admin("curves_curveadjustment_withdraw", REASON),
    WAIVE,
    admin("curves_waiver_withdraw", REASON),
]
