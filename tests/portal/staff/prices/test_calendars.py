from datetime import date

import pytest
from django.urls import reverse

from billing.contracts.editing import save_contract
from billing.documents.render import _contract_sections
from billing.documents.workbook.evidence import evidence_of
from billing.market.calendars import calendar_of, save_calendar, set_holidays
from billing.models import Calendar
from billing.previews.flags import flags_of
from billing.settlement.facts import facts_of
from billing.settlement.settle import unsettled_contracts
from curves.rules.bands import ARERA, Holidays
from curves.rules.clock import Period
from tests.builders import make_contract, meter, settle

JANUARY = Period.month_of(date(2025, 1, 1))
BANDS = ["P1", "P2", "P3", "P4"]
GRID = [["P4"] * 8 + ["P1"] * 4 + ["P2"] * 8 + ["P4"] * 4, ["P3"] * 24, ["P4"] * 24]
CELLS = {f"band_{row}_{hour}": band for row, day in enumerate(GRID) for hour, band in enumerate(day)}
FORM = {"name": "Four", "bands": "p1, p2, p3, p4", **CELLS}


@pytest.fixture
def four(contract):
    save_calendar(calendar := Calendar(), "Four", BANDS, GRID)
    contract.calendar = calendar
    save_contract(contract)
    return calendar


def test_with_nothing_stored_a_contract_has_areras_calendar(contract):
    assert calendar_of(contract) == ARERA


def test_a_new_holiday_leaves_the_past_as_it_was(client, staff, contract, four, django_assert_num_queries):
    client.force_login(staff)
    url = reverse("admin:billing_calendar_holidays")
    assert "4/10" in client.post(url, {"since": "2027-01-01", "days": "1/1, 4/10"}, follow=True).text
    assert "is not a day of the year" in client.post(url, {"since": "2027-01-01", "days": "31/2"}).text
    with django_assert_num_queries(1):
        calendar = calendar_of(contract)
    days = [date(2024, 10, 4), date(2027, 10, 4), date(2026, 4, 6), date(2027, 3, 29)]
    assert [calendar.is_holiday(day) for day in days] == [False, True, True, False]
    assert set(calendar.regulated.bands(Period.day_of(days[1]))) == {2}


def test_staff_enter_and_change_a_grid(client, staff):
    client.force_login(staff)
    assert "P1: Monday to Friday, 08–12." in client.post(reverse("admin:billing_calendar_new"), FORM, follow=True).text
    url = reverse("admin:billing_calendar_bands", args=[Calendar.objects.get().pk])
    assert 'value="P3"' in client.get(url).text
    assert "P3: Saturday, 00–24; Sunday, 00–01." in client.post(url, FORM | {"band_2_0": "P3"}, follow=True).text


def test_a_contract_is_given_a_calendar_and_the_default_back(client, staff, contract, four):
    client.force_login(staff)
    url = reverse("admin:billing_calendar_assign")
    search = {"app_label": "billing", "model_name": "document", "field_name": "contract", "term": contract.point.code}
    assert 'data-field-name="contract"' in client.get(url).text
    assert contract.point.code in client.get(reverse("admin:autocomplete"), search).text
    for choice, names in [("", ["F1", "F2", "F3"]), (four.pk, BANDS)]:
        client.post(url, {"contract": contract.pk, "calendar": choice})
        contract.refresh_from_db()
        assert list(calendar_of(contract).names) == names


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"band_0_3": "X"}, "not one of the bands"),
        ({"band_0_3": ""}, "required"),
        ({"bands": "P1 P1"}, "each once"),
        ({"bands": "F0 P1"}, "kept for all hours"),
        ({"bands": "P0 P1 P2 P3 P4"}, "No hour is in band P0"),
        ({"name": "ARERA 181/06"}, "Another calendar"),
    ],
)
def test_a_bad_grid_is_refused(client, staff, change, cause):
    client.force_login(staff)
    assert cause in client.post(reverse("admin:billing_calendar_new"), FORM | change).text
    assert not Calendar.objects.exists()


def test_an_edit_has_only_the_points_it_reaches_settled_again(contract, four):
    other = make_contract()
    settle(JANUARY.last_day)
    set_holidays(date(2026, 1, 1), Holidays(frozenset()))
    assert not unsettled_contracts(JANUARY.last_day)
    save_calendar(four, "Four", BANDS, [GRID[0], GRID[1], GRID[1]])
    assert list(unsettled_contracts(JANUARY.last_day)) == [contract]
    set_holidays(date(2025, 1, 1), Holidays(frozenset()))
    assert set(unsettled_contracts(JANUARY.last_day)) == {contract, other}


def test_the_contracts_bands_are_used_except_for_power_limits(client, viewer, contract, four):
    meter(contract.point, JANUARY, 1)
    settle(JANUARY.last_day, issue=True)
    client.force_login(viewer)
    page = client.get(reverse("consumption", args=[contract.point.code]), {"span": "month"})
    # 21 working days and 4 Saturdays, at 1 kWh an hour.
    hours = [21 * 4, 21 * 8, 4 * 24, 744 - 21 * 12 - 4 * 24]
    assert [band.energy_wh // 1000 for band in page.context["bands"]] == hours
    assert "P4: all other hours, and holidays." in page.text
    assert ",P4," in client.get(reverse("consumption-hours", args=[contract.point.code])).text

    documents = list(contract.documents.issued())
    sections = {section["template"]: section for section in _contract_sections(contract, documents)}
    assert [row[0] for row in sections["bands"]["rows"]] == BANDS
    assert client.get(reverse("statement_pdf", args=[documents[0].statement_id])).status_code == 200
    assert list(evidence_of(contract, documents).calendar.names) == BANDS
    titles = [flag.title for flag in flags_of(contract, facts_of(contract, JANUARY.last_day), JANUARY)]
    assert [title[-2:] for title in titles if "band" in title] == ["F1", "F2", "F3"]
