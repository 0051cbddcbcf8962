"""The hand-in: one student's settings or images, and their reasons. It holds no score."""

import base64
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...arrays.images import Array, as_image, quantise
from ...arrays.scale import as_unit_samples
from ...errors import DeblurError, check_whole
from ...files import read_bytes, write_whole
from ...files.source import Source
from ...methods import Method
from ...methods.base import as_method
from . import archives, blurs, documents, netpbm, solvers
from .blurs import Blur
from .documents import MOST_NAME, MOST_TITLE, MOST_WORDING, as_text

MOST_PUZZLES = 6
# Six of the largest images in colour come to 13.
MOST_MEGABYTES = 16
TOO_LARGE = f"It has over {MOST_MEGABYTES} MB, which no hand-in has. Choose the hand-in's own file."
NOT_ONE = "It is no hand-in. A hand-in is the file that “Save the hand-in” gives, ending in .json."


@dataclass(frozen=True, eq=False)
class Answer:
    """A `reason` in words, and either a `blur` with a `method`, or the restored `image`.

    An image is clipped to 0..1. A blur may go with it, to be shown to whoever marks.
    """

    reason: str = ""
    blur: Blur | None = None
    method: Method | None = None
    image: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "reason", as_text(self.reason, "reason", MOST_WORDING, True))
        if not isinstance(self.blur, Blur | None):
            raise DeblurError('Give the blur by its numbers, as in Blur("disk", radius=4).')
        if self.image is not None and self.method is None:
            image = as_image(as_unit_samples(self.image))
            object.__setattr__(self, "image", quantise(image, 16))
        elif self.image is None and self.blur and self.method:
            solvers.name_of(as_method(self.method))
        else:
            raise DeblurError("An answer is either a blur with a method, or an image. Give one.")


@dataclass(frozen=True, eq=False)
class HandIn:
    """A student's `answers` by puzzle, from 1, for the `assignment` that has this identifier."""

    assignment: str
    title: str
    student: str
    answers: Mapping[int, Answer]

    def encode(self) -> bytes:
        """Return the file."""
        answers = [{"puzzle": n, **_stored(self.answers[n])} for n in sorted(self.answers)]
        names = {"assignment": self.assignment, "title": self.title, "student": self.student}
        return documents.encode("hand-in", names | {"answers": answers})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, whose name should end in .json."""
        write_whole(Path(path), self.encode())


def read_hand_in(source: Source) -> HandIn:
    """Return the hand-in in a file, given as a path or as bytes."""
    data = read_bytes(source)
    if len(data) > MOST_MEGABYTES * archives.MEGABYTE:
        raise DeblurError(TOO_LARGE)
    # An editor may have put a mark of its encoding first.
    if b"{" not in data[:8]:
        raise DeblurError(NOT_ONE)
    content = documents.decode("hand-in", data)
    with documents.damage_named("hand-in"):
        listed = content["answers"]
        numbers = [check_whole("puzzle", one["puzzle"], 1, MOST_PUZZLES) for one in listed]
        if len(set(numbers)) < len(numbers):
            raise DeblurError("It answers one puzzle twice.")
        return HandIn(
            as_text(content["assignment"], "assignment's identifier", MOST_NAME),
            as_text(content["title"], "title", MOST_TITLE),
            student_name(content["student"]),
            dict(zip(numbers, map(_loaded, listed), strict=True)),
        )


def student_name(value: object) -> str:
    """Return a name as the files hold it."""
    if not (name := as_text(value, "student's name", MOST_NAME)):
        raise DeblurError("The student's name is empty. Give the name that the lecturer knows.")
    return name


def _stored(answer: Answer) -> dict[str, Any]:
    content = {"reason": answer.reason, "blur": blurs.stored(answer.blur)}
    if answer.method:
        return content | {"method": solvers.stored(answer.method)}
    assert answer.image is not None
    return content | {"image": base64.b64encode(netpbm.encode(answer.image)).decode()}


def _loaded(content: Any) -> Answer:
    blur = None if content["blur"] is None else blurs.loaded(content["blur"])
    method = solvers.loaded(content["method"]) if "method" in content else None
    image = netpbm.decode(base64.b64decode(content["image"])) if "image" in content else None
    return Answer(content["reason"], blur, method, image)
