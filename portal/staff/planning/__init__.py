"""Weekly curves, their deadlines and adjustments, and what they scored."""
