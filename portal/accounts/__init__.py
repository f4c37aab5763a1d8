"""Signing in, language and the personal code."""
