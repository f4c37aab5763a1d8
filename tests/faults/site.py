"""An installation that the tests can look into, hold up at a known point and drive tick by tick."""

import json
import sqlite3
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg
from celery import Celery
from lxml import etree

from portal.queue.celery import TICK
from tests.faults.book import LAST_MINUTE
from tests.faults.planners import Planner
from tests.faults.servers import Redis
from tests.installation import Installation, eventually

DOCUMENTS = """
    SELECT point.code, d.month, d.kind, d.issued_date, d.due_date, d.net_cents, d.vat_cents,
        line.code, line.part, line.start_date, line.quantity, line.price_eur, line.amount_cents
    FROM billing_document d JOIN billing_line line ON line.document_id = d.id
    JOIN curves_supply supply ON supply.id = d.contract_id JOIN curves_supplypoint point ON point.id = supply.point_id
"""
FILES = "SELECT file FROM billing_documentfile UNION ALL SELECT pdf FROM billing_statement WHERE pdf <> ''"
WRITTEN_BY_WAITERS = """
    SELECT relation::regclass::text FROM pg_locks WHERE mode = 'RowExclusiveLock' AND granted
    AND pid IN (SELECT pid FROM pg_locks WHERE NOT granted)
"""


class Site(Installation):
    def __init__(self, home, database_url=None):
        super().__init__(home)
        self.database_url = database_url
        self.env |= {
            "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
            "PYTHONPATH": str(Path(__file__).parents[2]),
            "OROBIE_SECRET_KEY": "shared by the fault tests, so that a copied database keeps its sessions and codes",
        }
        self.set_clock(LAST_MINUTE)
        if database_url:
            self.env["DATABASE_URL"] = database_url

    def set_clock(self, moment):
        (draft := self.home / "clock.new").write_text(moment.isoformat())
        draft.replace(self.home / "clock")

    def use_redis(self):
        self.redis = self.enter_context(closing(Redis()))
        self.env["REDIS_URL"] = self.redis.url

    def enrol(self):
        printed = self.run("shell", "--no-imports", "--command", "from tests.faults.planners import enrol; enrol()")
        return [Planner(**each) for each in json.loads(printed)]

    def rows(self, query):
        with closing(self._connect()) as connection:
            return connection.execute(query).fetchall()

    def count(self, rows):
        return self.rows(f"SELECT count(*) FROM {rows}")[0][0]

    @contextmanager
    def holding(self, table):
        """Whoever writes to the table waits there, in the middle of their transaction. On SQLite, every writer does."""
        with closing(self._connect()) as connection:
            connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE" if self.database_url else "BEGIN IMMEDIATE")
            yield

    def is_held_after_writing(self, table):
        return (table,) in self.rows(WRITTEN_BY_WAITERS)

    def tick_until(self, condition):
        """As beat would, but whenever the queue is empty instead of each minute."""
        with Celery(broker=self.redis.url, set_as_current=False) as client:

            def tick():
                if not (is_met := condition()) and not self.redis.client.llen("celery"):
                    client.send_task(TICK, expires=1)
                    time.sleep(0.3)
                return is_met

            eventually(tick)

    def documents(self):
        """Every line of every document, without the numbers, which go to whoever is ready first."""
        return sorted(tuple(map(str, row)) for row in self.rows(DOCUMENTS))

    def numbers(self):
        return [row[0] for row in self.rows("SELECT sequence FROM billing_document WHERE sequence > 0 ORDER BY 1")]

    def recorded_files(self):
        return {self.home / "files" / name for (name,) in self.rows(FILES)}

    def stored_files(self):
        return {path for kind in ("pdf", "xml") for path in self.home.glob(f"files/**/*.{kind}")}

    def assert_billed_like(self, calm):
        assert self.documents() == calm.documents
        assert self.numbers() == list(range(1, calm.document_count + 1))
        assert self.rows("SELECT next_number FROM billing_numberseries") == [(calm.document_count + 1,)]
        assert len(self.recorded_files()) == calm.file_count
        for path in self.recorded_files():
            if path.suffix == ".pdf":
                assert path.read_bytes().rstrip().endswith(b"%%EOF")
            else:
                assert etree.parse(path).findtext(".//Numero")

    def work_until_billed_like(self, calm):
        self.tick_until(lambda: len(self.recorded_files()) >= calm.file_count)
        self.assert_billed_like(calm)

    def _connect(self):
        return (
            psycopg.connect(self.database_url) if self.database_url else sqlite3.connect(self.home / "orobie.sqlite3")
        )
