"""Ranking candidates by the restorations that they give."""
