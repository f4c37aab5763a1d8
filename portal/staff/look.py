"""How the admin looks. Settings import this, so it may not import models."""

from typing import Any

UNFOLD: dict[str, Any] = {"SITE_TITLE": "Orobie", "SITE_HEADER": "Orobie"}
