"""What members ask of the supplier: one mechanism, and one module for each kind of request."""
