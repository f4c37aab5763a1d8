"""Uploading files of readings and prices, and the record of imports."""

from portal.staff.imports import admin, waiting  # noqa: F401
