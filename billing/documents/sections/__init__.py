"""What each part of a PDF says. Each module has a Typst template of the same name, which only lays it out."""
