"""The map of readings, estimates, alerts, meter totals, black-outs and their bulletins."""

from portal.staff.quality import alerts, coverage  # noqa: F401
