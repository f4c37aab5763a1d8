"""Any table of times and values: a plant's logger, or one of our own exports."""

from curves.files.plain.reader import read

__all__ = ["read"]
