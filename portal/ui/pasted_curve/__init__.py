"""Reading a week's curve that a person typed, pasted or uploaded."""
