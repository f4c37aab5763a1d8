import json
from datetime import timedelta
from itertools import product

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from portal.ui.pasted_curve.typed import Fault, read_wh
from tests.browsing import sign_in
from tests.builders import make_contract


@pytest.fixture
def contract(db, request):
    today = timezone.localdate()
    return make_contract(start=today, last=today + timedelta(days=300), max_power_kw=getattr(request, "param", 1000))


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
    expect(editor.locator("#curve-chart")).to_contain_text("Before your changes")
    drawn = editor.locator("#curve-chart").evaluate("chart => chart.data.map(trace => trace.y[25])")
    assert drawn == [400, 550, 1000, 400, 500]  # Lowest, highest, PM, before, after.
    grid, chart = (editor.locator(part).bounding_box() for part in ("#curve-grid", "#curve-chart"))
    assert grid["x"] + grid["width"] < chart["x"]

    editor.keyboard.type("1,234")
    expect(editor.locator("#grid-fault")).to_contain_text("Monday 02:00 · Thousands or decimals?")


@pytest.mark.parametrize("contract", [2000], indirect=True)
def test_decimals_that_could_have_been_thousands_are_pointed_out(editor):
    editor.wait_for_selector("#curve-form[data-kept]")
    editor.get_by_label("Monday 00:00").click()
    editor.keyboard.type("1.234\n")
    expect(editor.locator("#grid-report")).to_contain_text("“1.234” is read as about 1 kWh")


def test_the_browser_reads_numbers_as_the_server_does(editor):
    names = {
        Fault.EMPTY: "empty",
        Fault.NOT_A_NUMBER: "notANumber",
        Fault.AMBIGUOUS: "ambiguous",
        Fault.TOO_FINE: "tooFine",
    }
    cases = [("".join(parts), mark) for parts in product(["", *"0-.,x ", "1", "234", "500"], repeat=4) for mark in ",."]
    read = editor.evaluate(
        """async cases => {
            const { readWh } = await import("/static/js/editor/numbers.js");
            return JSON.stringify(JSON.parse(cases).map(([text, mark]) => readWh(text, mark)));
        }""",
        json.dumps(cases),
    )
    assert json.loads(read) == [names.get(value := read_wh(*case), value) for case in cases]


def cell(editor, slot):
    return editor.locator(f"#curve-grid [name=h{slot}]")


def shown(editor, *slots):
    return [cell(editor, slot).input_value() for slot in slots]


def press(editor, *keys):
    for key in keys:
        editor.keyboard.press(key)


def test_a_selection_is_filled_and_scaled_and_each_step_undone(editor):
    cell(editor, 0).click()
    press(editor, "Shift+ArrowDown", "Shift+ArrowRight", "2", "5", "0", "Control+Enter")
    assert shown(editor, 0, 1, 24, 25, 2) == ["250", "250", "250", "250", "400"]
    editor.locator("#curve-grid thead th").nth(2).click()
    editor.fill("#grid-amount", "-10")
    editor.get_by_role("button", name="Change by %").click()
    assert shown(editor, 0, 24, 47, 48) == ["250", "225", "360", "400"]
    cell(editor, 24).drag_to(cell(editor, 50))
    press(editor, "Control+r", "Control+d")
    assert shown(editor, 26, 48, 50, 51) == ["225", "225", "225", "400"]

    press(editor, *["Control+z"] * 3)
    assert shown(editor, 24, 47, 50) == ["250", "400", "400"]
    editor.get_by_role("button", name="Undo", exact=True).click()
    assert shown(editor, 0, 25) == ["400", "400"]
    press(editor, "Control+y")
    assert shown(editor, 0, 25) == ["250", "250"]


def test_pasting_says_what_was_turned_or_wrong(editor):
    def paste(text):
        editor.evaluate(
            """text => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
            }""",
            text,
        )

    report = editor.locator("#grid-report")
    cell(editor, 24).click()
    paste("\t".join(f"{hour},5" for hour in range(24)))
    expect(report).to_contain_text("turned")
    paste("7\tclosed")
    expect(report).to_contain_text("line 1, column 2")
    press(editor, "Control+Shift+ArrowDown", "Control+c", "ArrowRight", "Control+v")
    expect(cell(editor, 71)).to_have_value("23.5")
    assert shown(editor, 24, 48) == ["0.5", "0.5"]
    press(editor, "Control+a")
    paste("9\r\n")
    assert shown(editor, 0, 167) == ["9", "9"]


def test_the_values_on_screen_download_and_upload_again(editor):
    cell(editor, 30).fill("1.234")
    editor.get_by_text("Excel and CSV").click()
    with editor.expect_download() as download:
        editor.get_by_text("Download for Excel").click()
    cell(editor, 30).fill("5")
    editor.set_input_files(".grid-file [type=file]", download.value.path())
    expect(cell(editor, 30)).to_have_value("1.234")
    expect(editor.locator("#grid-report")).to_contain_text("not yet confirmed: 168")
