"""The JSON API: thin routes over the same use cases as the pages."""
