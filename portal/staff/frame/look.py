"""How the admin looks. Settings import this, so it may not import models."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest
from django.templatetags.static import static

_SHADES = ["50", "100", "200", "300", "400", "500", "600", "700", "800", "900", "950"]
# The accent and the greys of static/css/tokens.css, spread over Unfold's shades. Its dark theme writes in 500.
_ACCENT = "#f0f9f6 #e0f1ec #b9e4d8 #8cdbc6 #5fd0b5 #2fa88e #0b6b5a #095848 #0f463c #15362f #06231d"
_GREYS = "#f5f6f4 #eef1ee #dde2de #c5cec9 #a3b2ac #65746f #495752 #313c38 #232c29 #16211e #111615"


def _lazy_static(path: str) -> Callable[[HttpRequest], str]:
    return lambda request: static(path)


UNFOLD: dict[str, Any] = {
    "SITE_TITLE": "Orobie",
    "SITE_HEADER": "Orobie",
    "SITE_FAVICONS": [{"rel": "icon", "href": _lazy_static("img/favicon.svg")}],
    "COLORS": {
        "primary": dict(zip(_SHADES, _ACCENT.split(), strict=True)),
        "base": dict(zip(_SHADES, _GREYS.split(), strict=True)),
    },
    "STYLES": [_lazy_static(f"css/{name}.css") for name in ("tokens", "staff-frame", "staff")],
    "SCRIPTS": [_lazy_static("js/staff.js")],
    "SIDEBAR": {"navigation": "portal.staff.frame.sidebar.sidebar"},
}
