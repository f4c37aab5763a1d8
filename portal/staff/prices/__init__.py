"""Indices, rates, band calendars and lighting profiles."""
