import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.core.management import CommandError, call_command

# The real command in its own process, with only the newest member, whose past is short.
SMALL_DEMO = """
from portal import cli
from portal.demo import factories, sites
factories.FACTORIES = factories.FACTORIES[4:5]
sites.SITES = ()
cli.main()
"""


def demo(home, *options, **environment):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("OROBIE_")}
    return subprocess.run(
        [sys.executable, "-c", SMALL_DEMO, "demo", "--prepare-only", *options],
        env=inherited | {"OROBIE_HOME": str(home), **environment},
        capture_output=True,
        text=True,
    )


def query(home, statement):
    with closing(sqlite3.connect(home / "demo" / "orobie.sqlite3")) as database, database:
        return database.execute(statement).fetchall()


def signs_in(home, password):
    [(stored,)] = query(home, "select distinct password from curves_user")
    return PBKDF2PasswordHasher().verify(password, stored)


def test_the_demo_keeps_its_data_and_sign_ins_until_reset(tmp_path):
    (tmp_path / "orobie.sqlite3").write_text("real data")
    first = demo(tmp_path)
    password = re.search(r"Password for all: (\S+)", first.stdout)[1]
    assert re.search(r"bakery@example.com +\d{8} ", first.stdout)
    assert signs_in(tmp_path, password)

    query(tmp_path, "update curves_member set city = 'Changed'")
    second = demo(tmp_path, OROBIE_DEMO_PASSWORD="chosen later")
    assert second.stdout == first.stdout.replace(password, "chosen later")
    assert signs_in(tmp_path, "chosen later")
    assert query(tmp_path, "select city from curves_member") == [("Changed",)]

    assert password in demo(tmp_path, "--reset").stdout
    assert query(tmp_path, "select city from curves_member") == [("Treviglio",)]
    assert (tmp_path / "orobie.sqlite3").read_text() == "real data"


def test_a_folder_with_other_data_is_left_alone_even_by_a_reset(tmp_path):
    (tmp_path / "demo").mkdir()
    (tmp_path / "demo" / "orobie.sqlite3").write_text("real data")
    refused = demo(tmp_path, "--reset")
    assert refused.returncode == 1
    assert "not the demo's" in refused.stderr
    assert (tmp_path / "demo" / "orobie.sqlite3").read_text() == "real data"


def test_it_refuses_the_settings_of_a_real_installation():
    with pytest.raises(CommandError, match="folder of its own"):
        call_command("demo", "--prepare-only")
