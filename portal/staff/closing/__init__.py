"""Closing a month: what it lacks, the close itself, its documents, and the supplier that issues them."""
