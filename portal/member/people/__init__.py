"""A member's list of people, and the site terms that each of them accepts."""
