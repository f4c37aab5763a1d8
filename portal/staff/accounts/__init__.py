"""Members' balances and payments."""

from portal.staff.accounts import admin  # noqa: F401
