"""`make screenshots`: the pictures of the README and the guides, from a new demo."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import django
from playwright.sync_api import sync_playwright

from tests.services import program

IMAGES = Path(__file__).parents[2] / "docs/images"
POINT = "/points/IT999E00000101"
DESKTOP = {"viewport": {"width": 1280, "height": 860}}
TALL = {"viewport": {"width": 1280, "height": 1400}}
PHONE = {"viewport": {"width": 390, "height": 860}, "color_scheme": "dark"}


class Picture(NamedTuple):
    address: str
    email: str = "planner@example.com"
    locale: str = "en-GB"
    device: dict = DESKTOP


PICTURES = {
    "home": Picture(f"{POINT}/"),
    "editor": Picture(f"{POINT}/curve/", device=TALL),
    "editor-it": Picture(f"{POINT}/curve/", locale="it-IT", device=TALL),
    "live-phone-it": Picture(f"{POINT}/live/", locale="it-IT", device=PHONE),
    "month-close": Picture("/admin/billing/document/close/", email="billing@example.com"),
}


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.release.demo import served_demo, visit

    path = program("chromium", "chromium-browser", "google-chrome", why="it takes the pictures")
    with TemporaryDirectory() as home, served_demo(Path(home)) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        for name, picture in PICTURES.items():
            page = visit(browser, url, picture.email, locale=picture.locale, **picture.device)
            assert page.goto(picture.address, wait_until="networkidle").ok, picture.address
            if page.locator("script[src*=plotly]").count():
                page.wait_for_selector(".main-svg", state="attached")
            page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
