"""Closing a month: reviewing its drafts, approving them, and issuing each member's apart from the others."""
