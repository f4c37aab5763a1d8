"""Issuing documents, and the files made from them."""
