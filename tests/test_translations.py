import shutil
from pathlib import Path

import polib
from django.core.management import call_command

from tests.services import program

ROOT = Path(__file__).parent.parent
CATALOGUE = "portal/locale/it/LC_MESSAGES/django.po"


def test_every_string_has_its_italian(tmp_path, monkeypatch, settings):
    program("xgettext", why="it collects the strings to translate")
    for folder in ("portal", "billing", "curves", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.chdir(tmp_path)
    settings.LOCALE_PATHS = [tmp_path / "portal/locale"]
    call_command("makemessages", locale=["it"], no_obsolete=True, verbosity=0)
    assert [entry.msgid for entry in polib.pofile(CATALOGUE) if not entry.translated()] == []
