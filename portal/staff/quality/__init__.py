"""The map of readings, a day's hours, estimates and alerts."""

from portal.staff.quality import alerts, coverage  # noqa: F401
