"""The page that the admin opens on."""
