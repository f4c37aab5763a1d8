"""What each part of a PDF says. Each section has a Typst template of the same name, which only lays it out."""
