"""What every page of the admin shares: its site, menu, lists and form pages."""
