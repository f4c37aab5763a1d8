"""Storing readings and reading them back."""
