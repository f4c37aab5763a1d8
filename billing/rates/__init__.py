"""The rate tables: storing them, and their layout in a file."""
