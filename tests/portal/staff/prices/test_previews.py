from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.models import IndexValue, Rate
from billing.rates.files import import_rates
from tests.builders import rome, settle
from tests.previews import confirmation, effect_of, previewed

HEADER = "item,name,value,unit,from,plans\n"
LEVY = "system,Levy,144,point,2025-01-01,orobie\n"


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(rome("2025-02-04 10:00")):
        yield


@pytest.fixture
def levy(january):
    """Twelve euros a month, issued for January."""
    import_rates((HEADER + LEVY).encode(), "r.csv")
    settle(date(2025, 1, 31), issue=True)
    return Rate.objects.get()


def send_file(office, page, text):
    return office.send(reverse(f"admin:billing_{page}_import"), {"file": SimpleUploadedFile("f.csv", text.encode())})


def test_deleting_a_rate_shows_what_it_takes_back(office, levy):
    effect = effect_of(office.send(reverse("admin:billing_rate_delete", args=[levy.pk]), {"post": "yes"}))
    assert (effect.net_cents, effect.needs_reason, Rate.objects.count()) == (-12_00, True, 1)


def test_an_imported_row_under_another_spelling_is_stored_only_once_checked(office, levy):
    sent = send_file(office, "rate", HEADER + LEVY.replace("Levy,144", "Levy.,156"))
    effect, submission = effect_of(sent), previewed(sent)
    assert (effect.net_cents, effect.notes[0]) == (13_00, "Rates added: 1. Rates changed: 0.")
    assert "on top of “Levy”" in effect.doubts[0]
    office.send(submission.path, {"previewed": submission.key, "why": "New levy"})
    assert Rate.objects.count() == 1
    office.send(submission.path, confirmation(submission))
    assert Rate.objects.count() == 2


def test_an_imported_row_under_the_same_name_changes_the_rate(office, levy):
    effect = effect_of(send_file(office, "rate", HEADER + LEVY.replace("144", "156")))
    assert (effect.net_cents, effect.notes[0], effect.doubts) == (1_00, "Rates added: 0. Rates changed: 1.", [])


def test_a_typed_row_under_another_spelling_is_asked_about(office, levy):
    typed = {"code": "system", "name": "levy", "basis": "point", "value": "156", "plans": ["orobie"]}
    sent = office.send(reverse("admin:billing_rate_add"), typed | {"start_date": "2025-01-01"})
    assert "on top of “Levy”" in effect_of(sent).doubts[0]


def test_a_file_of_indices_is_asked_about_or_refused(office):
    sent = send_file(office, "indexvalue", "index,month,value\nbrnet,2025-01,80\nbrent,2062-01,80")
    assert len(effect_of(sent).doubts) == 2
    assert "cannot be right" in send_file(office, "indexvalue", "index,month,value\npcs,2025-01,38718").text
    assert not IndexValue.objects.exists()


def test_a_corrected_index_shows_the_old_value_beside_the_new(office):
    IndexValue.objects.create(name="brent", month=date(2025, 1, 1), value=Decimal(80))
    sent = office.send(reverse("admin:billing_indexvalue_enter"), {"name": "brent", "month": "2025-01-01", "value": 82})
    assert [(change.old, change.new) for change in effect_of(sent).objects[0].fields] == [("80", "82")]


def test_new_holidays_are_compared_with_those_of_the_day_chosen(office):
    typed = {"since": "2025-01-01", "days": "1/1, 6/1, 25/4, 1/5, 2/6, 15/8, 4/10, 1/11, 8/12, 25/12"}
    added, removed, _later = effect_of(office.send(reverse("admin:billing_calendar_holidays"), typed)).notes
    assert added.endswith("become holidays: 4/10.")
    assert removed.endswith("no longer holidays: 26/12, Easter Monday.")
