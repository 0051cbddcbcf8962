"""The course's chapters, and which lesson a student should take next."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..visit.settings import SELF_CHECK
from .catalogue import LESSONS


@dataclass(frozen=True)
class Chapter:
    """Some lessons that follow one another, and what they are `about`."""

    title: str
    about: str
    lessons: tuple[str, ...]


CHAPTERS = (
    Chapter(
        "Blur, and how to undo it",
        "What a blur does to a picture, and why a little noise makes it hard to undo.",
        ("blur", "stripes", "inverse", "regularisation"),
    ),
    Chapter(
        "Keeping the noise down",
        "Three ways to hold noise back, and how to choose how hard to hold it.",
        ("ringing", "penalties", "svd", "choosing"),
    ),
    Chapter(
        "What can go wrong",
        "The frame, sharp edges, misleading scores, and a kernel that is not quite right.",
        ("boundary", "edges", "metrics", "keys", "mistaken"),
    ),
    Chapter(
        "Going further",
        "A closer look at the SVD, your own eye, a neural network, and other methods and blurs.",
        ("row", "guessing", "learned", "turning", "stopping"),
    ),
)


def place_of(slug: str) -> str:
    """Return where a lesson lies in the course, in words."""
    number, chapter = next((n, one) for n, one in enumerate(CHAPTERS, 1) if slug in one.lessons)
    place = f"{chapter.lessons.index(slug) + 1} of {len(chapter.lessons)}"
    return f"Chapter {number}: {chapter.title} · {place}"


def next_after(done: Sequence[str]) -> str:
    """Return the first lesson not done after the latest that was, or at last the self-check."""
    order = list(LESSONS)
    start = order.index(done[-1]) if done else 0
    return next((slug for slug in order[start:] + order[:start] if slug not in done), SELF_CHECK)
