from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.models import Rate

GOOD = "item;unit;plans;from;value;to\nsystem;energy;orobie;01/01/2025;0,04;\n"
FORM = {"code": "system", "basis": "energy", "value": "0.04", "plans": ["orobie"], "start_date": "2025-01-01"}


def upload(office, text):
    return office.post(reverse("admin:billing_rate_import"), {"file": SimpleUploadedFile("r.csv", text.encode())})


def test_a_rate_entered_by_hand_has_points_settled_again_and_cannot_be_entered_twice(office, point):
    point.refresh_from_db()
    before = point.revision
    office.post(reverse("admin:billing_rate_add"), FORM)
    point.refresh_from_db()
    assert (Rate.objects.get().value, point.revision) == (Decimal("0.04"), before + 1)
    assert "already has a rate" in office.post(reverse("admin:billing_rate_add"), FORM).text


def test_a_rate_can_be_copied_to_a_later_day(office):
    office.post(reverse("admin:billing_rate_add"), FORM)
    address = reverse("admin:billing_rate_change", args=[Rate.objects.get().pk])
    assert 'name="_saveasnew"' in office.get(address).text
    office.post(address, FORM | {"value": "0.05", "start_date": "2025-04-01", "_saveasnew": ""})
    assert sorted(rate.value for rate in Rate.objects.all()) == [Decimal("0.04"), Decimal("0.05")]


def test_an_imported_rate_is_listed_and_exported(office):
    upload(office, GOOD.replace("system", "network"))
    assert "in its price, so not billed" in office.get(reverse("admin:billing_rate_changelist")).text
    assert "network,,energy,orobie,,2025-01-01,,0.04," in office.get(reverse("admin:billing_rate_export")).text


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("system;energy;orobie;01/01/2025;0,05", "already has a rate"),
        ("system;energy;gas;01/02/2025;1", "column plans"),
        ("system;energy;;01/02/2025;1", "column plans"),
        ("tax;energy;orobie;01/02/2025;1", "column item"),
        ("excise;power;orobie;01/02/2025;1", "column unit"),
        ("system;energy;orobie;31/02/2025;1", "from is “31/02/2025”"),
        ("system;energy;orobie;;1", "column from"),
        ("system;energy;orobie;01/02/2025;", "column value"),
        ("system;energy;orobie;01/02/2025;lots", "value is “lots”"),
        ("system;energy;orobie;01/02/2025;1;01/01/2025", "column to"),
        ("system;energy;orobie;01/02/2025;1;;2", "more cells than the header"),
        ("vat_reduced;percent;orobie;02/02/2025;10", "first day of a month"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(office, row, cause):
    page = upload(office, GOOD + row).text
    assert "line 3" in page
    assert cause in page
    assert not Rate.objects.exists()


def test_the_list_says_which_months_a_rate_applies_to(office):
    office.post(reverse("admin:billing_rate_add"), FORM | {"voltage": "MV", "month_above": "1200000"})
    assert "Medium voltage · months of &gt;\xa01,200,000 kWh" in office.get("/admin/billing/rate/").text


def test_a_new_rate_starts_with_no_item_and_no_unit(office):
    form = office.get(reverse("admin:billing_rate_add")).context["adminform"].form
    assert [form.fields[name].choices[0][0] for name in ("code", "basis")] == ["", ""]
