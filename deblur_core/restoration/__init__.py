"""`restore`: estimate the blur if need be, solve, check the result for harm, and report."""

from .pipeline import restore
from .solving import Result, solve

__all__ = ["Result", "restore", "solve"]
