"""One archive of a whole installation, the same whichever database it came from or goes to."""
