"""Indices, rates, peak hours, band calendars and lighting profiles."""
