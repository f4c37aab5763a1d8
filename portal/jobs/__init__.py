"""Background jobs. Each takes ids, may run twice, and is queued again by the next tick if it was lost."""
