"""Scoring a contract's weeks, months and years from its stored readings and curves."""
