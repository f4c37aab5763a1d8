"""What each route does with a POST. `tests/portal/actions/test_every_post.py` fails for a route that is not here."""
