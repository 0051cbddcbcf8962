"""Homework: practice puzzles, and setting, doing and marking an assignment."""
