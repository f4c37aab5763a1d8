"""Contracts, their terms and ends, and what is billed beside them."""
