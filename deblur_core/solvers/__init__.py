"""Iterative solvers. They know operators, and nothing of methods or rules."""
