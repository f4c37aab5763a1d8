import json
from datetime import timedelta
from itertools import product

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from portal.member.editor.typed import Fault, read_wh
from tests.browsing import sign_in
from tests.builders import make_contract


@pytest.fixture
def contract(db):
    today = timezone.localdate()
    return make_contract(start=today, last=today + timedelta(days=300))


@pytest.fixture
def editor(page, point, planner):
    sign_in(page, planner)
    page.goto(f"/points/{point.code}/curve/")
    return page


def test_typing_from_the_keyboard_moves_the_totals_and_the_chart(editor):
    editor.get_by_label("Monday 00:00").click()
    for key in ["ArrowRight", "ArrowDown", "5", "0", "0", "Enter", "0", "ArrowLeft", "ArrowLeft"]:
        editor.keyboard.press(key)
    expect(editor.get_by_label("Monday 02:00")).to_be_focused()
    expect(editor.get_by_label("Tuesday 01:00")).to_have_value("500")
    expect(editor.locator("[data-total]")).to_have_text("66,900")
    expect(editor.locator("[data-changed] span")).to_have_text("2")
    expect(editor.locator("#curve-chart")).to_contain_text("Before your changes", timeout=30_000)
    drawn = editor.locator("#curve-chart").evaluate("chart => chart.data.map(trace => trace.y[25])")
    assert drawn == [400, 550, 1000, 400, 500]  # Lowest, highest, PM, before, after.

    editor.keyboard.type("1,234")
    expect(editor.locator("#grid-fault")).to_contain_text("Monday 02:00 · Thousands or decimals?")


def test_the_browser_reads_numbers_as_the_server_does(editor):
    names = {
        Fault.EMPTY: "empty",
        Fault.NOT_A_NUMBER: "notANumber",
        Fault.AMBIGUOUS: "ambiguous",
        Fault.TOO_FINE: "tooFine",
    }
    cases = [("".join(parts), mark) for parts in product(["", *"0-.,x ", "1", "234"], repeat=4) for mark in ",."]
    read = editor.evaluate(
        """async cases => {
            const { readWh } = await import("/static/js/editor/numbers.js");
            return JSON.stringify(JSON.parse(cases).map(([text, mark]) => readWh(text, mark)));
        }""",
        json.dumps(cases),
    )
    assert json.loads(read) == [names.get(value := read_wh(*case), value) for case in cases]
