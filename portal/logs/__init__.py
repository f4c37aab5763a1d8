"""Logs: one line to an event, with its request or job, and with no secret."""
