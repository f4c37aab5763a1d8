"""Taking secrets out of a text that will be logged or stored. No code logs one on purpose, but errors quote things."""

import re
from collections.abc import Iterator
from urllib.parse import unquote, urlsplit

from django.conf import settings

HIDDEN = "[hidden]"
# A shorter one may be an ordinary word, and the gaps that it left would give it away.
SHORTEST_LITERAL = 8
_SLASH = "(?:/|%2F)"
_SECRET_NAME = r"password\d?|passwd|secret|token|personal_code|(?:access|api|account|secret)_key|sessionid"
_VALUE = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^\s&,;)}]+)"""
# The first group of each is kept, and the rest is hidden.
_SHAPES = [
    re.compile(shape, re.IGNORECASE)
    for shape in (
        # It stops at the next address, or a path made of many would take seconds to search.
        r"(://[^\s:/]*:)(?!\d+/)(?:(?!://)\S)+(?=@)",
        rf"({_SLASH}reset{_SLASH}key{_SLASH})(?!done\b)[\w-]+",
        rf"({_SLASH}calendar{_SLASH})[\w-]{{20,}}",
        r"(\bBearer\s+)\S+",
        r"(\borb_)[\w-]+",
        r"(\bpbkdf2_sha256\$)[^\s,'\"]+",
        rf"""((?:{_SECRET_NAME})(?:=|["']:\s*\[?)){_VALUE}""",
        r"""(\bcode["']?\s?[=:]\s?\[?["']?)\d[\d ]{4,}\d""",
    )
]


def redact(text: str) -> str:
    for secret in _configured_secrets():
        if len(secret) >= SHORTEST_LITERAL:
            text = text.replace(secret, HIDDEN)
    for shape in _SHAPES:
        text = shape.sub(rf"\1{HIDDEN}", text)
    return text


def _configured_secrets() -> Iterator[str]:
    yield from (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS, settings.EMAIL_HOST_PASSWORD or "")
    yield str(settings.DATABASES["default"].get("PASSWORD") or "")
    yield unquote(urlsplit(settings.REDIS_URL).password or "")
    for name, value in settings.STORAGES["default"].get("OPTIONS", {}).items():
        if re.search("key|secret|token|password|connection", name):
            yield str(value)
