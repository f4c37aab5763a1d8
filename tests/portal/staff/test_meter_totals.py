from datetime import date
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from billing.contracts import save_contract, set_terms
from billing.market import store_prices
from billing.models import Blocker, Charge, Contract
from billing.settlement.lacks import lacks_of, open_months
from curves.models import MeterTotal
from curves.rules.clock import Period, first_quarter, quarter_start
from tests import builders

JANUARY = Period.month_of(date(2025, 1, 1))
QUARTERS = range(first_quarter(JANUARY.start), first_quarter(JANUARY.end))


def lacks_of_next_close(today):
    return lacks_of(open_months(today), today)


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


def test_every_lack_is_listed_once_with_those_who_wait(office):
    first, _second, _market = supplied("fuel_indexed"), supplied("fuel_indexed"), supplied("pun_hourly")
    store_prices(dict.fromkeys(QUARTERS[:-96], Decimal(100)))
    lacks = lacks_of_next_close(timezone.localdate())
    assert [len(wait.contracts) for need, wait in lacks.items() if need.lack == "index"] == [2] * (4 * 9 + 1)
    assert lacks["prices", "", JANUARY.start].days == {JANUARY.last_day}
    assert lacks_of_next_close(JANUARY.last_day) == {}

    link = f"enter/?point={first.pk}&amp;start=2025-01-01&amp;last=2025-01-31"
    page = office.get(reverse("admin:billing_document_lacks")).text
    assert "enter/?name=eur_usd&amp;month=2024-12-01" in page
    assert link in page
    builders.settle(JANUARY.last_day)
    assert link in office.get(reverse("admin:billing_document_close"), {"month": "2025-01-01"}).text


def test_lighting_waits_for_each_hour_of_its_profile_and_is_weighted_by_it(office):
    enter(office, supplied("pun_hourly", lighting_profile="lamps"), 1000)
    store_prices({quarter: Decimal(40 if quarter_start(quarter).hour < 6 else 200) for quarter in QUARTERS})
    rows = [f"{hour.isoformat()},{9 if hour.hour < 6 else 0}" for hour in map(quarter_start, QUARTERS[::4])]

    def load(rows):
        post(office, "billing_lightingprofile_load", name="lamps", file="\n".join(["start,kWh", *rows]))
        builders.settle(JANUARY.last_day)

    load(rows[:-24])
    blocker = Blocker.objects.get(code="energy")
    assert blocker.figures["hour"].startswith("2025-01-31T00:00")
    assert "lamps" in str(blocker)
    assert list(lacks_of_next_close(JANUARY.end)) == [("profile", "lamps", JANUARY.start)]
    load(rows[-24:])
    assert Charge.objects.get(code="energy").amount_cents == 4000 + 520
    assert lacks_of_next_close(JANUARY.end) == {}
