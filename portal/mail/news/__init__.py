"""What there is to tell. Each kind has a query for its recent facts, and a function that makes news of one."""
