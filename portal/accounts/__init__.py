"""A person's own account: signing in, language, codes, tokens, mail and calendar."""
