"""What a user installs has all that it needs, with neither the checkout nor the development tools."""

import subprocess
import sys
import venv
from pathlib import Path
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from tests.release.demo import open_tab, served_demo, visit

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.release


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments], check=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    [built] = folder.iterdir()
    return built


@pytest.fixture(params=["wheel", "git"])
def installed_command(request, tmp_path, monkeypatch):
    source = request.getfixturevalue("wheel") if request.param == "wheel" else f"git+{ROOT.as_uri()}"
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create("environment", with_pip=True)
    programs = tmp_path / "environment/bin"
    pip(programs / "python", "install", "--no-compile", "--constraint", ROOT / "requirements.lock", source)
    return programs / "orobie"


def test_the_wheel_holds_the_three_apps_and_no_tests(wheel):
    tops = {name.partition("/")[0] for name in ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert tops == {"portal", "billing", "curves"}


def test_the_installed_demo_has_styles_charts_italian_and_pdfs(installed_command, chromium, tmp_path):
    with served_demo(tmp_path / "home", installed_command) as url:
        page, faults = visit(chromium, url, "planner@example.com", locale="it-IT"), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("response", lambda response: response.status >= 400 and faults.append(response.url))

        open_tab(page, "Consumi")
        page.wait_for_selector(".main-svg")
        assert page.evaluate("[...document.fonts].some(font => font.status === 'loaded')")

        page.goto("/statements/")
        with page.expect_download() as download:
            page.locator("a[href^='/statements/'][href$='/pdf/']").first.click()
        text = "".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
        assert "Tessitura Esempio" in text

        admin = visit(chromium, url, "staff@example.com", locale="it-IT")
        admin.on("response", lambda response: response.status >= 400 and faults.append(response.url))
        assert admin.goto("/admin/").ok
        assert not faults
