"""Weekly curves: which one applies, until when it can change, and changing it."""
