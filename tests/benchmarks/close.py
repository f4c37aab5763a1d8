"""Closing one month through Celery as the staff page does: settle, approve, issue, and every PDF and e-invoice.

The billing sweep runs each minute, as under beat. The other sweeps, with their mail and alerts, do not.
"""

import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from tempfile import mkdtemp
from urllib.parse import urlsplit

import psycopg
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.test import RequestFactory
from django.urls import resolve, reverse
from django.utils import timezone
from redis import Redis

from billing.closing import approval
from billing.closing.issuing import requested
from billing.models import Closing, Document, DocumentFile, Settlement, SettlingFault, Statement
from curves.models import User
from curves.rules.clock import Period
from portal.hosting.assets import collect_if_changed
from portal.jobs import billing
from portal.models import FailedJob
from portal.queue.celery import TICK_S, app
from portal.queue.enqueue import enqueue
from tests.benchmarks.measuring import Figure, measured
from tests.installation import Installation, eventually, kill

MONTH = Period.month_of(date(2025, 1, 1))
POINTS = 10_000
SQLITE_POINTS = 200
POLL_S = 1
STALLED_S = 300


@dataclass(frozen=True)
class Close:
    steps_s: dict[str, float]
    documents: int
    file_bytes: int
    database_bytes: int
    longest_queue: int
    review_s: float

    @property
    def seconds(self):
        return sum(self.steps_s.values())


def figures(bench):
    if bench.postgres_url:
        points, process_counts = bench.points or POINTS, (1, 2)
    else:
        points, process_counts = min(bench.points or POINTS, SQLITE_POINTS), (1,)
    yield Figure("points", points, "", detail="" if bench.postgres_url else "a smaller close: SQLite has one worker")
    closes = []
    for processes, close, peak_mb in _closes(bench, points, process_counts):
        closes.append((close, peak_mb))
        steps = ", ".join(f"{step} {seconds:.1f}" for step, seconds in close.steps_s.items())
        yield Figure(f"close, workers: {processes}", close.seconds, "s", detail=steps)
        yield Figure("  for a point", 1000 * close.seconds / points, "ms", detail=f"{close.documents} documents in all")
        yield Figure("  peak memory of a worker", peak_mb, "MB")
        yield Figure("  longest queue", close.longest_queue, "jobs")
    (alone, peak_mb), *shared = closes
    for close, _peak_mb in shared:
        yield Figure("speed-up with two workers", alone.seconds / close.seconds, "times")
    yield Figure("files of a point", alone.file_bytes / points / 1000, "kB")
    yield Figure("database growth for a point", alone.database_bytes / points / 1000, "kB")
    yield Figure("the page that reviews every draft", alone.review_s, "s")
    if points >= 100:
        [(_processes, tenth, tenth_mb)] = _closes(bench, points // 10, (1,))
        yield Figure("time against a tenth of the points", alone.seconds / tenth.seconds, "times", 12)
        yield Figure("memory against a tenth of the points", peak_mb / tenth_mb, "times", 2)


def _closes(bench, points, process_counts):
    with bench.installation() as loaded:
        loaded.run("load", bench.book(points, MONTH))
        for processes in process_counts:
            with _copy_of(loaded, bench) as installation, ExitStack() as running:
                installation.use_redis()
                worker = installation.start("worker", "--processes", processes)
                running.callback(kill, worker)
                close = measured(installation, close_month, points).result
                yield processes, close, max(map(_peak_mb, _children(worker.pid)))


@contextmanager
def _copy_of(loaded, bench):
    """SQLite has a single run, which can have the original."""
    if not bench.postgres_url:
        yield loaded
        return
    url = urlsplit(loaded.env["DATABASE_URL"])
    name = url.path.removeprefix("/")
    with psycopg.connect(loaded.env["DATABASE_URL"], autocommit=True) as original:
        # What autovacuum would have done between loading and closing.
        original.execute("ANALYZE")
    with Installation(Path(mkdtemp(dir=bench.folder))) as copy:
        admin = copy.enter_context(psycopg.connect(bench.postgres_url, autocommit=True))
        admin.execute(f"CREATE DATABASE {name}_copy TEMPLATE {name}")
        copy.callback(admin.execute, f"DROP DATABASE {name}_copy WITH (FORCE)")
        copy.env["DATABASE_URL"] = loaded.env["DATABASE_URL"].replace(name, f"{name}_copy")
        yield copy


def _children(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


def _peak_mb(pid):
    return int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def close_month(points):
    clerk = User.objects.create(email="clerk@example.com", is_staff=True, is_superuser=True)
    # A web process has its assets and pages ready.
    collect_if_changed()
    _review(clerk)
    eventually(lambda: app.control.ping(timeout=0.5))
    watch, bytes_before = Watch(), _database_bytes()

    enqueue(billing.settle_through, MONTH.last_day.isoformat())
    watch.until(lambda: points - Settlement.objects.count())
    watch.lap("settle")

    seen = _review(clerk)["seen"]
    watch.lap("review")
    approval.approve(MONTH.start, seen, clerk, timezone.now())
    approval.request_issue(MONTH.start)
    watch.lap("approve")

    file_count = len(DocumentFile.Format) * Document.objects.count()
    enqueue(billing.issue_requested)
    # Issuing goes first, so no file may appear for minutes.
    watch.until(requested().count)
    watch.lap("issue")
    watch.until(lambda: file_count - DocumentFile.objects.count())
    watch.lap("files")

    review_s = watch.laps_s.pop("review")
    documents, file_bytes = _verified_documents(points), _verified_file_bytes()
    return Close(watch.laps_s, documents, file_bytes, _database_bytes() - bytes_before, watch.longest_queue, review_s)


class Watch:
    def __init__(self):
        self.lap_began = self.swept_at = time.monotonic()
        self.laps_s, self.longest_queue = {}, 0
        self.broker = Redis.from_url(settings.REDIS_URL)

    def lap(self, name):
        began, self.lap_began = self.lap_began, time.monotonic()
        self.laps_s[name] = self.lap_began - began

    def until(self, count_left):
        """Looks less often while much is left, so that looking takes little from the workers."""
        least, moved_at = None, time.monotonic()
        while left := count_left():
            if left != least:
                least, moved_at = left, time.monotonic()
            assert time.monotonic() - moved_at < STALLED_S, f"the close stalled with {left} to go"
            if time.monotonic() - self.swept_at >= TICK_S:
                self.swept_at = time.monotonic()
                _assert_nothing_failed()
                billing.sweep(timezone.now())
            self.longest_queue = max(self.longest_queue, self.broker.llen("celery"))
            time.sleep(POLL_S if left > 200 else POLL_S / 20)


def _review(clerk):
    request = RequestFactory().get(reverse("admin:billing_document_close"), {"month": str(MONTH.start)})
    request.user, request.arrived_at = clerk, timezone.now()
    return resolve(request.path).func(request).render().context_data


def _assert_nothing_failed():
    assert not [
        *FailedJob.objects.values_list("error"),
        *SettlingFault.objects.values_list("cause"),
        *Closing.objects.exclude(cause="", files_cause="").values_list("cause", "files_cause"),
    ]


def _verified_documents(points):
    _assert_nothing_failed()
    assert not Document.objects.drafts().exists()
    assert Document.objects.filter(kind=Document.Kind.INVOICE).count() == Statement.objects.count() == points
    numbers = list(Document.objects.issued().values_list("sequence", flat=True))
    assert numbers == list(range(1, len(numbers) + 1))
    return len(numbers)


def _verified_file_bytes():
    names = [*DocumentFile.objects.values_list("file", flat=True), *Statement.objects.values_list("pdf", flat=True)]
    total = 0
    for name in names:
        with default_storage.open(name) as file:
            content = file.read()
        assert content.rstrip().endswith(b"%%EOF" if name.endswith(".pdf") else b"FatturaElettronica>"), name
        total += len(content)
    return total


def _database_bytes():
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            return cursor.execute("SELECT pg_database_size(current_database())").fetchone()[0]
        return cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()[0]
