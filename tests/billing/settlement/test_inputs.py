from datetime import date

import pytest

from billing.models import (
    Calendar,
    Charge,
    Contract,
    IndexValue,
    LightingProfile,
    Maintenance,
    ManualLine,
    MeterCheck,
    Outage,
    PeakHours,
    PriceDay,
    Rate,
)
from billing.settlement.inputs import REACHES
from billing.settlement.settle import unsettled_contracts
from curves.models import CurveAdjustment, Import, MeterTotal, Supply, SupplyPoint, SupplyTerms
from curves.rules.clock import Period, first_quarter
from portal.audit.scope import label_of, recorded_models
from tests.builders import make_contract, make_point, meter, rome, settle

DAY = date(2025, 1, 1)
JANUARY = Period.month_of(DAY)
NOW = rome("2025-02-05 10:00")
DAYS = {"start_date": DAY, "last_date": DAY}
# Settling reads none of these, except a member's group, which each settlement stores and compares.
NOT_INPUTS = {
    "curves": "alert authorisation closure curvetemplate deadlineextension estimate member standinginstruction user "
    "waitingdata",
    "billing": "approval citation document inapplicableitem journalaccount numberseries payment supplier",
}
ROWS = {
    "terms": lambda contract, by: SupplyTerms(supply=contract, start_date=date(2025, 3, 1), values={}),
    "adjustment": lambda contract, by: CurveAdjustment(
        point=contract.point, hours=[], accepted_by=by, accepted_at=NOW, **DAYS
    ),
    "total": lambda contract, by: MeterTotal(point=contract.point, quantity=1, available_at=NOW, **DAYS),
    "line": lambda contract, by: ManualLine(
        contract=contract, month=DAY, amount_cents=1, entered_by=by, entered_at=NOW
    ),
    "maintenance": lambda contract, by: Maintenance(point=contract.point, start_date=DAY, monthly_fee_eur=1),
    "check": lambda contract, by: MeterCheck(point=contract.point, requested_date=DAY),
    "rate": lambda contract, by: Rate(code="excise", value=1, start_date=DAY),
    "index": lambda contract, by: IndexValue(name="brent", month=DAY, value=1),
    "price": lambda contract, by: PriceDay(date=DAY, prices=[]),
    "holidays": lambda contract, by: Calendar(is_default=True, holiday_lists={"2025-01-01": {"days": []}}),
    "peak hours": lambda contract, by: PeakHours(year=DAY.year, hours=[first_quarter(DAY)]),
    "lighting": lambda contract, by: LightingProfile(hours={str(first_quarter(DAY)): 1}, loaded_at=NOW),
}


def marked_by(write):
    before = dict(SupplyPoint.objects.values_list("pk", "revision"))
    write()
    return {point for point in SupplyPoint.objects.all() if point.revision > before[point.pk]}


def test_each_recorded_model_is_an_input_or_is_known_not_to_be():
    others = {label_of(model) for model in recorded_models() - REACHES.keys() if model._meta.app_label in NOT_INPUTS}
    assert others == {f"{app}.{name}" for app, names in NOT_INPUTS.items() for name in names.split()}


def test_terms_saved_directly_are_billed(contract):
    meter(contract.point, JANUARY)
    settle(JANUARY.last_day)
    terms = SupplyTerms.objects.get()
    terms.values["vat_percent"] = "5"
    terms.save()
    assert list(unsettled_contracts(JANUARY.last_day)) == [contract]
    settle(JANUARY.last_day)
    assert Charge.objects.filter(code="energy").first().vat_percent == 5


@pytest.mark.parametrize("kind", ROWS)
def test_saving_and_deleting_mark_the_points_reached_and_no_other(contract, staff, kind):
    make_contract(start=date(2024, 1, 1), last=date(2024, 12, 31))
    Supply.objects.update(has_curves=False)
    row = ROWS[kind](contract, staff)
    assert marked_by(row.save) == {contract.point}
    assert marked_by(type(row).objects.filter(pk=row.pk).delete) == {contract.point}


def test_a_row_that_moves_marks_where_it_was_too(contract):
    check = MeterCheck.objects.create(point=contract.point, requested_date=DAY)
    check.point = make_point()
    assert marked_by(check.save) == {contract.point, check.point}
    rate = Rate.objects.create(code="excise", value=1, start_date=DAY)
    rate.start_date = date(2026, 1, 1)
    assert marked_by(rate.save) == {contract.point}


@pytest.mark.parametrize("model", [Supply, Contract])
def test_either_half_of_a_contract_marks_its_point(contract, model):
    row = model.objects.get()
    row.last_date = date(2025, 6, 30)
    assert marked_by(row.save) == {contract.point}


def test_a_points_meter_counts_and_its_name_does_not(point):
    point.name = "Foundry"
    assert marked_by(point.save) == set()
    point.meter = SupplyPoint.Meter.SINGLE
    assert marked_by(point.save) == {point}


def test_a_calendar_marks_the_contracts_that_name_it(contract):
    make_contract()
    calendar = Calendar.objects.create(name="Nights")
    Contract.objects.filter(pk=contract.pk).update(calendar=calendar)
    calendar.bands = ["DAY", "NIGHT"]
    assert marked_by(calendar.save) == {contract.point}


def test_an_import_whose_state_is_saved_marks_the_points_that_it_read(point):
    meter(point, Period.day_of(DAY))
    batch = Import.objects.create(received_at=NOW, state=Import.State.DONE)
    point.reading_days.update(batch=batch)
    batch.state = Import.State.WITHDRAWN
    assert marked_by(batch.save) == {point}


def test_a_black_out_marks_the_points_that_join_leave_or_share_it(point):
    outage = Outage.objects.create(start_at=rome("2025-01-10 08:00"), end_at=rome("2025-01-10 09:00"))
    outage.end_at = rome("2025-01-10 12:00")
    for write in (
        lambda: outage.points.add(point),
        outage.save,
        outage.points.clear,
        lambda: point.outages.add(outage),
        lambda: outage.points.remove(point),
        lambda: outage.points.set([point]),
        outage.delete,
    ):
        assert marked_by(write) == {point}
