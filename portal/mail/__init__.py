"""Mail, in its reader's language. Links come from the configured address, never from a request's host."""
