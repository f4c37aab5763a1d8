import re
from datetime import date, timedelta
from types import SimpleNamespace

from playwright.sync_api import expect

from tests.browsing import sign_in
from tests.builders import ADDRESS, PASSWORD, rome, vat_number

POD = "IT888E00000042"


def readings(first_day, day_count):
    """400 kWh an hour, in the distributor's stead. No clock change falls in these days."""
    days = [first_day + timedelta(n) for n in range(day_count)]
    rows = [f"{day}T{hour:02}:00:00+01:00,400" for day in days for hour in range(24)]
    return {"name": f"{first_day}.csv", "mimeType": "text/csv", "buffer": "\n".join(["start,kwh", *rows]).encode()}


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"#content [name={name}]", value)


def follow(page, name):
    page.get_by_role("link", name=re.compile(f"{name}$")).first.click()


def press(page, name):
    """A preview that it leads to is confirmed."""
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).first.click()
    if name != "Confirm" and page.locator("[name=previewed]").count():
        press(page, "Confirm")


def switch_to(page, person):
    page.context.clear_cookies()
    sign_in(page, person)


def import_file(page, file):
    page.set_input_files("[name=file]", file)
    page.select_option("[name=source]", label="Distributor")
    press(page, "Show the preview")
    press(page, "Import")


def take_on_the_member(page):
    follow(page, "Members")
    follow(page, "Take on a member")
    fill(page, name="Forgia S.r.l.", code="F1", vat_number=vat_number(1), iban="IT60X0542811101000000123456", **ADDRESS)
    press(page, "Store the company")
    expect(page.locator(".staff-title")).to_have_text("Forgia S.r.l. is not ready yet.")

    follow(page, "Add a supply point")
    fill(page, code=POD)
    press(page, "Add a supply point")
    follow(page, "Enter the contract")
    fill(page, start_date="2025-01-01", last_date="2025-12-31", max_power_kw="1000", energy_price="60", monthly_fee="0")
    press(page, "Store the contract")
    follow(page, "Upload the history")
    import_file(page, readings(date(2024, 11, 4), 14))
    follow(page, "Agree the typical curve")
    expect(page.locator(".staff-grid")).to_contain_text("9,600")
    press(page, "Agree the typical curve")
    for paper in ("Mandate to the consortium", "Supply contract"):
        page.locator(".checklist-item", has_text=paper).get_by_role("link").click()
        page.set_input_files("[name=file]", {"name": "signed.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1"})
        press(page, "Attach a signed paper")
    follow(page, "Invite a person")
    fill(page, name="Energy manager", email="energy@example.com")
    press(page, "Invite a person")
    for step in ("Authorise", "Issue a personal code"):
        follow(page, step)
        press(page, step)
    expect(page.locator(".staff-title")).to_have_text("Forgia S.r.l. is ready to be supplied.")


def confirm_a_first_curve(page, invitation):
    page.context.clear_cookies()
    page.goto(re.search(r"/accounts/password/reset/key/\S+/", invitation.body)[0])
    page.fill("[name=password1]", PASSWORD)
    page.fill("[name=password2]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password2]", "Enter")
    switch_to(page, SimpleNamespace(email=invitation.to[0]))
    press(page, "I accept the terms")
    page.goto("/accounts/code/")
    press(page, "Show my code")
    code = page.locator(".shown-code").inner_text().replace(" ", "")
    follow(page, "I have noted it down")
    follow(page, "^Curve")
    page.get_by_label("Friday 08:00").fill("612")
    page.get_by_role("button", name="Review changes").click()
    page.get_by_label("Personal code", exact=True).fill(code)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Version 2 is confirmed")


def test_an_empty_installation_reaches_a_first_curve_and_a_first_statement(page, staff, mailoutbox, time_machine):
    time_machine.move_to(rome("2024-12-23 09:00"))
    sign_in(page, staff)
    page.goto("/admin/")
    follow(page, "which every document carries")
    fill(page, name="Energia Test S.p.A.", vat_number=vat_number(0), **ADDRESS)
    press(page, "Save")
    follow(page, "Site terms")
    follow(page, "Publish a new version")
    fill(page, text_it="Tieni per te il tuo codice.", text_en="Keep your code to yourself.")
    press(page, "Publish a new version")
    take_on_the_member(page)
    invitation = next(mail for mail in mailoutbox if "/reset/key/" in mail.body)
    confirm_a_first_curve(page, invitation)

    time_machine.move_to(rome("2025-02-05 09:00"))
    switch_to(page, staff)
    page.goto("/admin/")
    follow(page, "Members")
    follow(page, "Forgia S.r.l.")
    follow(page, "Checklist")
    follow(page, "Upload the history")
    import_file(page, readings(date(2025, 1, 1), 31))
    follow(page, "Close a month")
    for step in ("Settle", "Approve all of", "Issue"):
        press(page, f"{step} January 2025")

    switch_to(page, SimpleNamespace(email=invitation.to[0]))
    follow(page, "^Statements")
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF of the statement for January 2025").click()
    assert download.value.path().read_bytes().startswith(b"%PDF-")
