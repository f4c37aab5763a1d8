"""The installation itself: its jobs, mail, roles, tokens and audit trail."""
