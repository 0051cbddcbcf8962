"""The talk that a visitor finds before they have made one."""

from ...visit.settings import DEFAULTS
from ..catalogue import LESSONS
from .model import Talk, TalkSlide

EXAMPLE = Talk(
    (
        TalkSlide.of(
            "Undoing a shaken photo",
            "The camera moved by 21 pixels. How much of the picture can we get back?",
            "explore",
            DEFAULTS,
        ),
        TalkSlide.of(
            "Why not just divide?",
            LESSONS["inverse"].question,
            "lessons",
            DEFAULTS | {"lesson": "inverse"},
        ),
        TalkSlide.of(
            "Choosing the weight",
            "With no original to compare with, how would you know how much to smooth?",
            "weight",
            DEFAULTS,
        ),
    )
)
