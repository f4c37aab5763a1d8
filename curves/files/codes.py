"""A supply point's code as files write it."""

import re

LONG_POD = re.compile(r"IT\d{3}E[A-Z0-9]{9}", re.IGNORECASE)


def same_point(code: str) -> str:
    """A POD has 14 characters, and some distributors add a 15th. Any other code stays as it is."""
    return code[:14] if LONG_POD.fullmatch(code) else code
