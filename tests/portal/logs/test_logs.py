import io
import json
import logging

import pytest

from portal.logs.lines import JsonFormatter, PlainFormatter
from portal.models import FailedJob
from portal.queue.celery import app

SECRET = "Zq7-xW_9kLm2Pv4Rt6Yb8Nd0"


@pytest.fixture
def lines(caplog):
    """A function that gives what was logged, as the installation would have written it."""
    caplog.set_level("INFO")
    handler = logging.StreamHandler(written := io.StringIO())
    handler.setFormatter(JsonFormatter())
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in written.getvalue().splitlines()]
    logging.root.removeHandler(handler)


def test_a_terminal_gets_plain_text_with_no_secret():
    record = logging.makeLogRecord({"name": "portal", "levelname": "ERROR", "msg": f"orb_{SECRET}", "created": 0})
    assert PlainFormatter().format(record) == "1970-01-01T00:00:00.000+00:00 ERROR portal orb_[hidden]"


def test_each_line_of_a_request_has_the_id_that_its_answer_has(client, db, lines):
    answer = client.get(f"/calendar/{SECRET}.ics?token={SECRET}")
    assert {line["request_id"] for line in lines()} == {answer["X-Request-ID"]}
    assert lines()[0].items() >= {"message": "GET /calendar/[hidden].ics", "status": 404, "level": "INFO"}.items()
    assert SECRET not in str(lines())


def test_a_failed_job_is_named_in_the_log_and_leaves_no_secret_there_or_on_record(db, lines):
    @app.task(name="tests.connect", shared=False)
    def connect():
        raise OSError(f"Cannot reach\nredis://:{SECRET}@broker")

    result = connect.apply(throw=False)
    app.tasks.unregister("tests.connect")
    logging.getLogger("portal").warning("Afterwards")

    failure, afterwards = lines()
    assert (failure["task"], failure["task_id"], "task" in afterwards) == ("tests.connect", result.id, False)
    job = FailedJob.objects.get()
    for text in (failure["traceback"], job.error, job.traceback):
        assert "redis://:[hidden]@broker" in text
    assert SECRET not in str(failure)
