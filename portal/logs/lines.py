"""How a record is written: JSON for a collector, or plain text for someone at a terminal."""

import json
import logging
import sys
from collections.abc import Mapping
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from curves.redaction import redact

# The request or job that this thread is working on.
work: ContextVar[Mapping[str, str] | None] = ContextVar("work", default=None)


def logging_settings(level: int) -> dict[str, Any]:
    formatter = "PlainFormatter" if sys.stderr.isatty() else "JsonFormatter"
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": f"{__name__}.{formatter}"}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
        "root": {"handlers": ["stderr"], "level": level},
        "loggers": {
            # Below INFO, Django logs the values of queries and the contexts of templates.
            "django": {"level": max(level, logging.INFO)},
            "_granian": {"propagate": True},
        },
    }


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(self.fields(record))

    def fields(self, record: logging.LogRecord) -> dict[str, Any]:
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            "process": record.process,
            # Django logs a refusal after the middleware has returned, and hands over the request.
            **(work.get() or getattr(getattr(record, "request", None), "log_fields", {})),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            fields["traceback"] = self.formatException(record.exc_info)
        return {name: redact(value) if isinstance(value, str) else value for name, value in fields.items()}


class PlainFormatter(JsonFormatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = self.fields(record)
        line = "{time} {level} {logger} {message}".format_map(fields)
        return f"{line}\n{fields['traceback']}" if "traceback" in fields else line
