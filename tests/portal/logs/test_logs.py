import io
import json
import logging

import pytest

from curves.redaction import redact
from portal.jobs.celery import app
from portal.logs.lines import JsonFormatter, PlainFormatter
from portal.models import FailedJob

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


@pytest.mark.parametrize(
    "text",
    [
        "postgres://orobie:{}@db/orobie",
        "redis://:{}@127.0.0.1:6379/0",
        "smtp+tls://me@example.com:{}@mail:587",
        "host=db password={} user=orobie",
        "Not Found: /calendar/{}.ics",
        "/accounts/password/reset/key/1-{}/",
        "/accounts/login/?next=%2Faccounts%2Fpassword%2Freset%2Fkey%2F1-{}%2F",
        "Authorization: Bearer {}",
        "no token orb_{}",
        "{{'password1': 'two words {}'}}",
        "<QueryDict: {{'password': ['two words {}']}}>",
        '{{"personal_code": "{}"}}',
        "otpauth://totp/a?secret={}&issuer=Orobie",
        "Failing row contains (1, pbkdf2_sha256$1000000$salt${}, null)",
    ],
)
def test_a_secret_is_known_by_its_place(text):
    assert SECRET not in redact(text.format(SECRET))


def test_a_personal_code_is_hidden_and_a_points_code_is_not():
    assert redact("code=1234 5678, {'code': ['12345678']}") == "code=[hidden], {'code': ['[hidden]']}"
    harmless = "code=IT001E12345678 at https://portal.example.com:8443/points/ for a@example.com"
    assert redact(harmless) == harmless


def test_the_search_for_a_password_ends_at_the_next_address():
    assert redact(f"redis://one:6379,redis://:{SECRET}@two") == "redis://one:6379,redis://:[hidden]@two"


def test_the_installations_own_secrets_are_hidden_wherever_they_are(settings):
    settings.EMAIL_HOST_PASSWORD, settings.REDIS_URL = "of the mail", "redis://:of%20the%20broker@host"
    assert redact(f"{settings.SECRET_KEY}, of the mail, of the broker") == "[hidden], [hidden], [hidden]"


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
