"""Imports, totals, estimates, black-outs and bulletins."""

from curves.models import Import
from tests.builders import make_point
from tests.posts.scenario import REASON, admin, newest, planned_point, point_with_a_gap

IMPORT = newest("curves.Import")
OUTAGE = {
    "points": lambda site: planned_point(site).pk,
    "start_at_0": "2026-02-10",
    "start_at_1": "10:00",
    "end_at_0": "2026-02-10",
    "end_at_1": "11:00",
}


def readings_file(site):
    rows = (f"{planned_point(site).code},2026-02-03T00:{minute:02}+01:00,90" for minute in (0, 15, 30, 45))
    return "\n".join(["point,start,kwh", *rows]).encode()


def totals_file(quantity):
    return lambda site: f"point,from,to,quantity\n{site.gas_point.code},2026-02-01,2026-02-10,{quantity}\n".encode()


def read_differently(_site):
    Import.objects.filter(state=Import.State.DONE).update(rereading=Import.Rereading.DIFFERS)


FILL = admin("curves_qualitycheck_fill", about=newest("curves.SupplyPoint"), given=point_with_a_gap)
UPLOAD = admin("curves_import_upload", {"file": readings_file})
REVIEW = admin("curves_import_review", about=IMPORT, after=UPLOAD)
TOTAL = admin(
    "curves_metertotal_enter",
    {"point": lambda site: site.gas_point.pk, "start": "2026-02-01", "last": "2026-02-10", "quantity": 1000},
    {"quantity": 1100},
)

SCENARIOS = [
    UPLOAD,
    REVIEW,
    admin("take_on_history", {"file": readings_file}),
    admin("take_on_review", about=IMPORT, after=admin("take_on_history", {"file": readings_file})),
    admin("curves_import_discard", about=IMPORT, after=UPLOAD),
    admin("curves_import_withdraw", REASON, about=IMPORT, after=REVIEW),
    admin("curves_import_reread", about=IMPORT, given=read_differently),
    admin("curves_import_reread_all", given=read_differently),
    admin("curves_waitingdata_retry", given=lambda _site: make_point(code="IT001E99999999")),
    admin("curves_waitingdata_dismiss"),
    TOTAL,
    admin("curves_metertotal_import", {"file": totals_file(1000)}, {"file": totals_file(1100)}),
    admin("curves_metertotal_withdraw", about=newest("curves.MeterTotal"), after=TOTAL),
    FILL,
    admin("curves_estimate_withdraw", REASON, about=newest("curves.Estimate"), after=FILL),
    admin("billing_outage_add", OUTAGE | {"cause": "fault"}, adds=True),
    admin("billing_outage_change", OUTAGE, {"end_at_1": "12:00"}),
    admin("billing_outage_delete", {"post": "yes"}),
    admin("portal_bulletin_publish", {"text": "Storms"}, {"text": "Snow"}),
    admin("portal_bulletin_withdraw"),
]
