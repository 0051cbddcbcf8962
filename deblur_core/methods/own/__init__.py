"""Methods that a caller completes with a function of their own."""
