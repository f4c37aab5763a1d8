import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from curves.released.table import MODULES, NAMES
from portal.queue.celery import app

ROOT = Path(__file__).parents[3]


def found(address):
    module, _, name = address.rpartition(".")
    return getattr(import_module(module), name)


def test_an_old_module_offers_the_very_objects_of_the_present_one():
    for old, new in MODULES.items():
        before, now = import_module(old), import_module(new)
        own = [name for name, value in vars(now).items() if getattr(value, "__module__", "") == new]
        assert all(getattr(before, name) is getattr(now, name) for name in own), old
        assert now.__name__ == now.__spec__.name == new


def test_a_name_that_left_its_module_is_still_found_there():
    assert all(found(old) is found(new) for old, new in NAMES.items())


def test_a_module_inside_a_moved_package_is_not_loaded_twice():
    assert import_module("portal.staff.status.page") is import_module("portal.staff.system.status.page")


def test_what_never_existed_is_still_missing():
    for name in ("billing.nothing", "portal.staff.status.nothing", "billing.contracts.nothing"):
        with pytest.raises(ModuleNotFoundError):
            import_module(name)
    assert not hasattr(import_module("billing.contracts"), "nothing")
    assert not hasattr(import_module("portal.attachments"), "nothing")


@pytest.mark.parametrize("first", ["from portal.jobs.celery import app", "import billing.rules.money, curves.bulk"])
def test_an_old_name_works_as_a_programs_first_import(first, tmp_path):
    environment = os.environ | {"OROBIE_HOME": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", first], cwd=ROOT, env=environment).returncode == 0


def test_the_project_itself_uses_no_old_module():
    gone = [old for old, new in MODULES.items() if not new.startswith(f"{old}.")]
    uses = re.compile(rf"(?:from|import) (?:{'|'.join(map(re.escape, gone))})\b")
    sources = [path for app_name in ("curves", "billing", "portal") for path in (ROOT / app_name).rglob("*.py")]
    assert [path for path in sources if uses.search(path.read_text())] == []


def test_every_task_states_its_name_and_the_released_ones_remain():
    released = {
        "jobs.billing": "issue issue_on_schedule issue_requested make_files settle settle_through",
        "jobs.deadlines": "record_batch record_deadlines",
        "jobs.imports": "empty_inbox run_import",
        "jobs.instructions": "follow_all follow_instruction",
        "jobs.notices": "tell tell_batch",
        "jobs.quality": "check_batch check_readings tell_staff",
        "jobs.readings": "compact_batch compact_readings",
        "jobs.tick": "tick",
        "mail.outbox": "deliver deliver_batch",
    }
    app.loader.import_default_modules()
    assert {f"portal.{module}.{task}" for module, tasks in released.items() for task in tasks.split()} <= set(app.tasks)
    unnamed = re.compile(r"@app\.task(?!\(name=)")
    assert [path for path in (ROOT / "portal").rglob("*.py") if unnamed.search(path.read_text())] == []
