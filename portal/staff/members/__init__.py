"""Members, with their people, points and requests."""
