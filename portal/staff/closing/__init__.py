"""Closing a month: what it lacks, the close itself, and its files for the accounts."""
