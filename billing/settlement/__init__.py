"""Working out what is due, and drafting the difference from what was issued."""
