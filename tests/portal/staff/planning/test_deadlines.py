from datetime import date

import pytest
import time_machine
from django.urls import reverse

from tests import builders

WEEK = date(2025, 3, 10)


@pytest.fixture(autouse=True)
def _thursday():
    with time_machine.travel(builders.rome("2025-03-06 09:00")):
        yield


def url(page, point):
    return reverse(f"admin:curves_supplypoint_{page}", args=[point.pk])


def test_a_deadline_is_extended_on_the_italian_clock(office, point):
    office.post(url("extend_deadline", point), {"week": WEEK, "until_at": "2025-03-08T10:00", "reason": "Outage"})
    assert point.extensions.get().until_at == builders.rome("2025-03-08 10:00")


def test_an_extension_into_the_week_is_refused(office, point):
    typed = {"week": WEEK, "until_at": "2025-03-11T10:00", "reason": "Outage"}
    assert "cannot go past the start" in office.post(url("extend_deadline", point), typed).text
    assert not point.extensions.exists()
