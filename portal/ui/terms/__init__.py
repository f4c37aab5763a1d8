"""A plan's terms as form fields and as a table, both drawn from its pydantic model."""
