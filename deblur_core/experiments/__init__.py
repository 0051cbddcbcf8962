"""Experiments with a known blur, their tables, and studies of many at once."""

from .experiment import Experiment
from .studies import Study, study

__all__ = ["Experiment", "Study", "study"]
