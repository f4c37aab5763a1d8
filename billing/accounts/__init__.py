"""What members owe: issued documents, less credit notes and payments."""
