"""A contract's bonuses, laid out for pages and for the API."""
