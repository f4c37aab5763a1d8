"""A meter's register: a running total, whose rises are the consumption."""
