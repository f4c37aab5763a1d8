"""How the files beside this one were generated. It runs in a checkout of commit 402535c, not in this one:

    PYTHONPATH=. python PATH/TO/make.py

It needs the release's own dependencies, a local PostgreSQL server and `pg_dump`.
"""

import gzip
import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path

import django
import time_machine

HERE, HOME = Path(__file__).parent, Path(tempfile.mkdtemp())
JANUARY_END = date(2025, 1, 31)
os.environ.update(OROBIE_HOME=str(HOME), DJANGO_SETTINGS_MODULE="portal.settings", OROBIE_SECRET_KEY="release-1")


def orobie(*arguments, **environment):
    command = [sys.executable, "manage.py", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, check=True, stdout=subprocess.PIPE).stdout


def fill():
    """The tests' fullest member, and an exporter whose 2G meter has a constant of 25, each billed for January."""
    from django.utils import timezone

    from curves.rules.clock import Period
    from portal.models import FailedJob
    from tests import builders, layouts
    from tests.portal.plain_text.world import World

    point = builders.make_point(code="IT888E90000001")
    intent = {"intent_protocol": "25010212345678901-000001", "intent_date": "2025-01-02"}
    builders.make_contract(point, last=JANUARY_END, **intent)
    values = " ".join(f'E{number}="4,000"' for number in range(1, 97))
    constants = "<DatiPdp><Ka>25,000</Ka><Kr>25,000</Kr><Kp>25,000</Kp></DatiPdp>"
    days = [
        layouts.sii_point(day, f"<Raccolta>P</Raccolta><Ea {values}>{day:%d}</Ea>", point.code, constants)
        for day in Period.month_of(JANUARY_END).days()
    ]
    (flow := HOME / "flow.xml").write_text(layouts.sii(*days, flow="PDO2G"))
    django.core.management.call_command("import", str(flow))
    world = World()
    moments = {"first_failed_at": timezone.now(), "last_failed_at": timezone.now()}
    arguments = f"[[{world.point.pk}], {{}}]"
    FailedJob.objects.create(name="portal.jobs.quality.check_readings", arguments=arguments, error="OSError", **moments)


def main():
    orobie("export", "scores")
    django.setup()
    with time_machine.travel("2025-02-04 09:00+00:00"):
        fill()
    for what in ("scores", "charges", "documents"):
        (HERE / f"{what}.csv").write_bytes(orobie("export", what))
    orobie("export", "files", HOME / "exported")
    (archive := HERE / "backup.zip").unlink(missing_ok=True)
    orobie("backup", archive)
    with closing(sqlite3.connect(HOME / "orobie.sqlite3")) as database:
        (HERE / "sqlite.sql.gz").write_bytes(gzip.compress("\n".join(database.iterdump()).encode()))
    subprocess.run(["createdb", "orobie_release_1"], check=True)
    try:
        orobie("restore", archive, OROBIE_HOME=tempfile.mkdtemp(), DATABASE_URL="postgres:///orobie_release_1")
        dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges", "orobie_release_1"])
    finally:
        subprocess.run(["dropdb", "orobie_release_1"], check=True)
    # These two lines are for psql, and the tests send the dump straight to the server.
    lines = [line for line in dump.split(b"\n") if not line.startswith((b"\\restrict", b"\\unrestrict"))]
    (HERE / "postgresql.sql.gz").write_bytes(gzip.compress(b"\n".join(lines)))


if __name__ == "__main__":
    main()
