from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone
from playwright.sync_api import expect

from curves.planning.deadlines import next_deadline
from curves.rules.clock import WEEK, Period, monday_of
from curves.rules.in_force import Reach
from curves.rules.suggestion import Calendar
from tests.browsing import sign_in
from tests.builders import make_contract, meter

WORKED, IDLE = [100] * 8 + [800] * 9 + [100] * 7, [100] * 24
WEEK_KWH = np.array(WORKED * 5 + IDLE * 2)


@pytest.fixture
def contract(db, monkeypatch):
    """Eight like weeks up to today's, whatever the date: so without holidays or a year's end."""
    monkeypatch.setattr(Calendar, "kind", lambda calendar, day: day.weekday())
    monday = monday_of(timezone.localdate())
    past = Period(monday - 8 * WEEK, monday)
    contract = make_contract(start=past.start, last=monday + timedelta(days=200))
    meter(contract.point, past, WEEK_KWH[past.week_slots()])
    return contract


@pytest.fixture
def editor(page, point, planner):
    sign_in(page, planner)
    page.goto(f"/points/{point.code}/curve/{next_deadline(point, timezone.now()).week}/")
    button(page, "Use the suggestion").click()
    expect(page.get_by_text("The suggestion is loaded")).to_be_visible()
    return page


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def day_kwh(page, day):
    return page.evaluate(
        "day => Array.from({length: 24}, (_, hour) => +document.querySelector(`[name=h${24 * day + hour}]`).value)", day
    )


@pytest.mark.parametrize(("width", "keyboard"), [(1280, False), (390, False), (1280, True)])
def test_the_suggestion_with_friday_closed_takes_five_clicks_and_the_code(page, point, planner, width, keyboard):
    page.set_viewport_size({"width": width, "height": 800})
    sign_in(page, planner)
    clicks = []

    def reach(target):
        page.wait_for_load_state()
        element = target.element_handle()
        for _ in range(120):
            if element.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {target}")

    def activate(target):
        clicks.append(target)
        if keyboard:
            reach(target)
            page.keyboard.press("Enter")
        else:
            target.click()

    with page.expect_navigation():
        activate(page.locator(".home-lead .button.primary"))
    if not page.get_by_text("The suggestion is loaded").count():
        activate(button(page, "Use the suggestion"))
    activate(button(page, "Friday Closed"))
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    with page.expect_navigation():
        activate(button(page, "Review changes"))
    reach(page.locator("#code")) if keyboard else page.locator("#code").focus()
    page.keyboard.type(planner.code)
    with page.expect_navigation():
        activate(button(page, "Confirm curve"))

    assert len(clicks) <= 5
    confirmed = point.curves.first()
    assert confirmed.reach == Reach.ONE_WEEK
    assert (confirmed.values_wh / 1000).tolist() == WORKED * 4 + IDLE * 3


def test_the_day_tools(editor):
    for expected in (IDLE, WORKED):
        button(editor, "Friday Closed").click()
        assert day_kwh(editor, 4) == expected

    button(editor, "Adjust Saturday").click()
    tools = editor.get_by_role("dialog")
    button(tools, "Copy").click()
    for label, hour in (("New start", "06:00"), ("New end", "12:00")):
        tools.get_by_label(label).select_option(label=hour)
        button(tools.locator("form", has=editor.get_by_label(label)), "Move").click()
    assert day_kwh(editor, 5) == [100] * 6 + [800] * 6 + [100] * 12

    tools.get_by_label("per cent").fill("50")
    button(tools, "Raise").click()
    expect(tools).to_contain_text("held down to the maximum power (PM): 6")
    button(tools, "Lower").click()
    assert day_kwh(editor, 5) == [75] * 6 + [500] * 6 + [75] * 12

    tools.get_by_label("total").fill("12345.6789")
    button(tools, "Set").click()
    expect(tools).to_contain_text("Three decimals at most")
    tools.get_by_label("total").fill("12345.677")
    button(tools, "Set").click()
    assert sum(round(1000 * kwh) for kwh in day_kwh(editor, 5)) == 12_345_677
    assert max(day_kwh(editor, 5)) == 1000
    tools.get_by_label("total").fill("30000")
    button(tools, "Set").click()
    expect(tools).to_contain_text("stops this day at 24,000 kWh")


def test_starting_points_move_the_curve_and_its_backtest(editor, point):
    proposed, in_force = (editor.locator("#backtest .figure").nth(place) for place in (0, 1))
    expect(in_force).to_have_text("€0.00")
    expect(proposed).not_to_have_text("€0.00")
    expect(editor.locator("#curve-chart")).to_contain_text("Recent real weeks")

    others = button(editor, "Other starting points")
    others.click()
    editor.get_by_label("template called").fill("One shift")
    button(editor.get_by_role("dialog"), "Save").click()
    expect(button(editor, "Use One shift")).to_be_visible()
    for name, expected in (("Use the curve in force", [400] * 24), ("Use One shift", WORKED)):
        button(editor, name).click()
        assert day_kwh(editor, 0) == expected
        expect(editor.locator("#backtest")).to_have_attribute("aria-busy", "false")
        assert (proposed.inner_text() == "€0.00") == (expected != WORKED)
        others.click()

    editor.once("dialog", lambda question: question.accept())
    button(editor, "Delete One shift").click()
    expect(editor.get_by_role("dialog")).to_contain_text("None yet")
    assert not point.templates.exists()
    button(editor, "Use that week").click()
    expect(editor.locator("#planner-status")).to_contain_text("The real consumption of")
