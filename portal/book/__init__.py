"""A book: the folder of files with which a supplier moves in. docs/book.md gives its format."""
