"""Puzzles with an unknown blur: to practise on, to set, to do and to mark.

`docs/homework.md` has examples, the three file formats and their limits.
"""

from .formats.assignment import Assignment, Puzzle, read_assignment
from .formats.blurs import Blur
from .formats.hand_in import Answer, HandIn, read_hand_in
from .formats.key import Key, read_key
from .gathering import Pile, gather
from .marking import mark
from .marks import Marks
from .practice import Practice, Verdict
from .setting import Plan

__all__ = [
    "Answer",
    "Assignment",
    "Blur",
    "HandIn",
    "Key",
    "Marks",
    "Pile",
    "Plan",
    "Practice",
    "Puzzle",
    "Verdict",
    "gather",
    "mark",
    "read_assignment",
    "read_hand_in",
    "read_key",
]
