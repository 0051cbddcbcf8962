"""Iterations that regularise by stopping early."""
