"""Importing files of readings and prices: from the admin, the command line or the inbox."""
