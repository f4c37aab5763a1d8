"""A new database takes the same road as an old one. An app with one data migration stands in for a later release."""

import pytest

SETTINGS = "from portal.settings import *\nINSTALLED_APPS += ['later']\n"
MIGRATION = """
import os, signal
from django.db import migrations

def fill(apps, editor):
    apps.get_model("curves", "Member").objects.create(code="MIGRATED")
    if os.environ.get("CRASH"):
        os.kill(os.getpid(), signal.SIGKILL)

class Migration(migrations.Migration):
    atomic = False
    dependencies = [("curves", "__latest__")]
    operations = [migrations.RunPython(fill)]
"""
MEMBERS = "from curves.models import Member; print(*Member.objects.values_list('code', flat=True))"


@pytest.fixture
def later_release(installation, tmp_path):
    (migrations := tmp_path / "later/migrations").mkdir(parents=True)
    for package in (migrations.parent, migrations):
        (package / "__init__.py").touch()
    (migrations / "0001_fill.py").write_text(MIGRATION)
    (tmp_path / "later_settings.py").write_text(SETTINGS)
    path = ":".join(filter(None, [str(tmp_path), installation.env.get("PYTHONPATH")]))
    installation.env |= {"PYTHONPATH": path, "DJANGO_SETTINGS_MODULE": "later_settings"}
    return installation


def test_a_data_migration_runs_once_on_a_new_database_even_after_a_kill(later_release):
    later_release.env["CRASH"] = "1"
    assert later_release.attempt("export", "scores").returncode < 0
    del later_release.env["CRASH"]
    later_release.run("export", "scores")
    assert later_release.run("shell", "--no-imports", "--command", MEMBERS).split() == ["MIGRATED"]
