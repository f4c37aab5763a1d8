"""Answers to questions of the kind "what if" and "how does it stand". Nothing here stores anything."""
