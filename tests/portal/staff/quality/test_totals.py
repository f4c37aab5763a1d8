from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.models import Contract
from curves.models import MeterTotal
from curves.rules.clock import Period
from tests import builders

JANUARY = Period.month_of(date(2025, 1, 1))


def supplied(plan, **terms):
    point = builders.make_point(meter="single")
    contract = Contract(point=point, start_date=JANUARY.start, last_date=JANUARY.last_day, plan_code=plan)
    save_contract(contract)
    set_terms(contract, JANUARY.start, terms)
    return point


def post(office, page, *args, **data):
    if "file" in data:
        data["file"] = SimpleUploadedFile("t.csv", data["file"].encode())
    return office.post(reverse(f"admin:{page}", args=args), data, follow=True).text


def enter(office, point, quantity):
    days = {"start": "2025-01-01", "last": "2025-01-31"}
    return post(office, "curves_metertotal_enter", point=point.pk, band="F0", quantity=quantity, **days)


def test_replaced_and_withdrawn_totals_stay_listed(office):
    point = builders.make_point(meter="single")
    enter(office, point, 111)
    page = enter(office, point, 222)
    assert "111 kWh" in page
    current = point.totals.get(replaced_at=None)
    assert current.quantity == 222
    assert "222 kWh" in post(office, "curves_metertotal_withdraw", current.pk)
    assert not point.totals.filter(replaced_at=None).exists()


def test_a_file_is_stored_whole_or_not_at_all(office):
    good, bad = (builders.make_point(meter="single").code for _ in range(2))
    text = f"point,from,to,quantity\n{good},2025-01-01,2025-01-31,5\n{bad},2025-01-01,2025-01-31,5\n"
    assert f"{bad}: " in post(office, "curves_metertotal_import", file=f"{text}{bad},2025-01-31,2025-02-28,5")
    assert not MeterTotal.objects.exists()
    post(office, "curves_metertotal_import", file=text)
    assert MeterTotal.objects.count() == 2
