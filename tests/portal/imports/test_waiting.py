from django.urls import reverse
from django.utils import timezone

from curves.models import Import, SupplyPoint
from portal.book.load import load_book
from portal.imports.batches import withdraw
from portal.imports.waiting import due_for_a_try, waiting_data
from portal.jobs.imports import take_up_batch
from tests.builders import make_point
from tests.portal.imports.flows import CODE, OTHER, curve, day_kwh, flow

DELIVERY = flow(curve(CODE, 4), curve(OTHER, 5))


def test_an_unknown_points_data_wait_arrive_with_the_point_and_go_with_the_delivery(run, staff):
    known = make_point(code=CODE)
    assert f"no supply point {OTHER}" in run(DELIVERY)
    assert (day_kwh(known), waiting_data().get().point_code, due_for_a_try()) == (4 * 96, OTHER, [])
    new = make_point(code=OTHER)
    take_up_batch.delay("")
    assert (day_kwh(new), waiting_data().count()) == (5 * 96, 0)
    withdraw(Import.objects.get(part_of=None), reason="Wrong month", by=staff, now=timezone.now())
    assert (day_kwh(known), day_kwh(new)) == (0, 0)


def test_data_that_waited_do_not_override_a_later_file(run):
    run(DELIVERY)
    new = make_point(code=OTHER)
    run(flow(curve(OTHER, 6)))
    take_up_batch.delay("")
    assert day_kwh(new) == 6 * 96


def test_one_points_objection_holds_only_its_own_data(run):
    known, other = make_point(code=CODE), make_point(code=OTHER, meter="bands")
    run(DELIVERY)
    assert (day_kwh(known), due_for_a_try()) == (4 * 96, [])
    assert "no interval meter" in waiting_data().get().cause
    SupplyPoint.objects.filter(code=OTHER).update(meter="interval")
    take_up_batch.delay("")
    assert day_kwh(other) == 5 * 96


def test_data_that_look_wrong_go_on_to_wait_for_a_person(run):
    run(flow(curve(OTHER, 5, swing=0)))
    new = make_point(code=OTHER)
    take_up_batch.delay("")
    assert (day_kwh(new), Import.objects.get(point=new).state) == (0, "waiting")


def test_dismissed_data_are_never_imported(run, client, staff):
    run(flow(curve(OTHER, 5)))
    client.force_login(staff)
    assert OTHER in client.get(reverse("admin:curves_import_change", args=[Import.objects.get().pk])).text
    client.post(reverse("admin:curves_waitingdata_dismiss", args=[waiting_data().get().pk]))
    new = make_point(code=OTHER)
    take_up_batch.delay("")
    assert day_kwh(new) == 0


def test_a_books_delivery_leaves_an_unknown_point_waiting_once(db, tmp_path):
    known = make_point(code=CODE + "7")
    (tmp_path / "book/readings").mkdir(parents=True)
    (tmp_path / "book/readings/flow.xml").write_bytes(DELIVERY)
    for _ in range(2):
        load_book(tmp_path / "book", timezone.now())
    assert (day_kwh(known), waiting_data().count()) == (4 * 96, 1)
    new = make_point(code=OTHER)
    take_up_batch.delay("")
    assert day_kwh(new) == 5 * 96
