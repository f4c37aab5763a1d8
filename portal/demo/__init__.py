"""A generated consortium, dated from the day it is first run. No company or figure in it is real."""
