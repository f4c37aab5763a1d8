"""The commercial half of the agreement as pure functions: no Django, and the clock is an argument."""
