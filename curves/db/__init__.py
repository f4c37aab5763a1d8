"""The little that goes round the ORM."""
