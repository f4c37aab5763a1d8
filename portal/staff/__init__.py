"""The admin, where the supplier's staff work."""
