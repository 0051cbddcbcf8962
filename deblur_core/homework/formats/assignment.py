"""The assignment: degraded images, and only what the students are meant to know of them."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from numpy.typing import ArrayLike

from ...arrays.images import Array, as_image
from ...errors import DeblurError, check_choice, check_number, check_whole
from ...experiments import Experiment
from ...files import read_bytes, write_whole
from ...files.source import Source
from . import archives, blurs, documents, netpbm, solvers
from .blurs import Blur
from .documents import MOST_NAME, MOST_TITLE, MOST_WORDING, as_text, folded
from .hand_in import MOST_PUZZLES, Answer, HandIn, student_name

DOCUMENT, KEY_DOCUMENT = "assignment.json", "key.json"
BOUNDARIES = "open", "periodic"
MOST_STUDENTS = 500
SUFFIX = ".deblur-assignment"
# Characters, of up to four bytes each, of the 255 bytes that a file's name can have.
MOST_IN_A_FILE_NAME = 55
# Without a class list there is one draw, under this name.
EVERYONE = ""


@dataclass(frozen=True, eq=False)
class Puzzle:
    """A degraded image. The blur's `kind`, the `blur` and the noise's `sigma` may be hidden."""

    samples: Array = field(repr=False)
    boundary: str
    kind: str | None = None
    blur: Blur | None = None
    sigma: float | None = None

    @property
    def degraded(self) -> Array:
        """The blurred, noisy image, from 0 to 1."""
        return as_image(self.samples)

    def experiment(self, blur: Blur | ArrayLike, original: ArrayLike | None = None) -> Experiment:
        """Return the experiment that assumes this blur or kernel."""
        kernel = blur.kernel if isinstance(blur, Blur) else blur
        return Experiment.from_degraded(
            self.degraded, kernel, original, boundary=self.boundary, sigma=self.sigma
        )


@dataclass(frozen=True, eq=False, repr=False)
class Assignment:
    """A question, the names of the `methods` allowed, and each student's puzzles.

    `identifier` is drawn at random, and ties the key and the hand-ins to it.
    """

    identifier: str
    title: str
    question: str
    methods: tuple[str, ...]
    accepts_images: bool
    draws: Mapping[str, tuple[Puzzle, ...]]

    @property
    def students(self) -> tuple[str, ...]:
        """The class list. It is empty if everyone has the same puzzles."""
        return tuple(name for name in self.draws if name != EVERYONE)

    def listed_as(self, student: str) -> str:
        """Return the name of a student's draw."""
        wanted = folded(as_text(student, "student's name", MOST_NAME))
        for name in self.draws:
            if name == EVERYONE or folded(name) == wanted:
                return name
        raise DeblurError(f"“{student}” is not on the class list. Use the name as it stands there.")

    def puzzles(self, student: str = EVERYONE) -> tuple[Puzzle, ...]:
        """Return a student's puzzles. Without a class list, the name may be left out."""
        return self.draws[self.listed_as(student)]

    def only(self, student: str) -> Self:
        """Return the same assignment, without anyone else's name or puzzles."""
        name = self.listed_as(student)
        return replace(self, draws={name: self.draws[name]})

    def check(self, student: str, number: int, answer: Answer) -> None:
        """Refuse an answer to the puzzle of this number, from 1, unless it can be marked."""
        puzzles = self.puzzles(student)
        shape = puzzles[check_whole("puzzle's number", number, 1, len(puzzles)) - 1].samples.shape
        if answer.method and solvers.name_of(answer.method) not in self.methods:
            raise DeblurError(
                f"The assignment does not allow {answer.method.title}. "
                f"It allows: {', '.join(self.methods)}."
            )
        if answer.image is not None and not self.accepts_images:
            raise DeblurError("The assignment takes no images. It takes a blur and a method.")
        if answer.image is not None and answer.image.shape != shape:
            raise DeblurError(
                f"The image has shape {answer.image.shape}. It must have the puzzle's, {shape}."
            )

    def hand_in(self, student: str, answers: Sequence[Answer | None]) -> HandIn:
        """Return the hand-in of these answers, in the puzzles' order. None leaves one out."""
        name = self.listed_as(student) or student_name(student)
        given = {n: one for n, one in enumerate(answers, 1) if one is not None}
        for number, answer in given.items():
            if not isinstance(answer, Answer):
                raise DeblurError("Give a list of answers, such as [Answer(reason, image=image)].")
            self.check(name, number, answer)
        return HandIn(self.identifier, self.title, name, given)

    def encode(self) -> bytes:
        """Return the file."""
        return archives.pack(members_of(self))

    def encode_each(self) -> bytes:
        """Return a ZIP with a file for each student, which holds nobody else's name or puzzles."""
        return archives.pack(
            {
                f"{place} {_safe(name)}{SUFFIX}": self.only(name).encode()
                for place, name in enumerate(self.draws, 1)
            }
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, whose name should end in .deblur-assignment."""
        write_whole(Path(path), self.encode())

    def __repr__(self) -> str:
        count = len(next(iter(self.draws.values())))
        return f"<Assignment {self.title!r}: {count} puzzles, {len(self.students)} students listed>"


def _safe(name: str) -> str:
    """Return a name without what a file system reserves, and short enough for one."""
    return re.sub(r'[\\/:*?"<>|]', "_", name)[:MOST_IN_A_FILE_NAME]


def read_assignment(source: Source) -> Assignment:
    """Return the assignment in a file, given as a path or as bytes."""
    members = archives.members(read_bytes(source))
    if KEY_DOCUMENT in members:
        raise DeblurError(
            "This is the key, which holds the answers and is for marking. Open the assignment."
        )
    if DOCUMENT not in members:
        raise DeblurError("It is no assignment. Choose the file that ends in .deblur-assignment.")
    return from_members(members)


def members_of(assignment: Assignment) -> dict[str, bytes]:
    """Return the files within an assignment. An image is named by its place alone."""
    images, draws = {}, []
    for place, (student, puzzles) in enumerate(assignment.draws.items(), 1):
        listed = []
        for number, one in enumerate(puzzles, 1):
            name = f"degraded/{place}-{number}{netpbm.suffix(one.samples)}"
            images[name] = netpbm.encode(one.samples)
            told = {"kind": one.kind, "blur": blurs.stored(one.blur), "sigma": one.sigma}
            listed.append({"image": name, "boundary": one.boundary, **told})
        draws.append({"student": student, "puzzles": listed})
    content = {name: getattr(assignment, name) for name in ("identifier", "title", "question")}
    content |= {"methods": assignment.methods, "accepts_images": assignment.accepts_images}
    return {DOCUMENT: documents.encode("assignment", content | {"draws": draws})} | images


def from_members(members: Mapping[str, bytes]) -> Assignment:
    """Return the assignment whose files these are."""
    content, unread = documents.decode("assignment", members[DOCUMENT]), dict(members)

    def puzzle(one: Any) -> Puzzle:
        check_choice("boundary", one["boundary"], BOUNDARIES)
        if one["kind"] is not None:
            check_choice("kind of blur", one["kind"], blurs.KINDS)
        blur = None if one["blur"] is None else blurs.loaded(one["blur"])
        sigma = None if one["sigma"] is None else check_number("noise level", one["sigma"], 0, 1)
        # Each file serves once, so that a small assignment cannot fill the memory.
        samples = netpbm.decode(unread.pop(one["image"]))
        return Puzzle(samples, one["boundary"], one["kind"], blur, sigma)

    with documents.damage_named("assignment"):
        check_whole("count of students", len(content["draws"]), 1, MOST_STUDENTS)
        check_whole("count of methods", len(content["methods"]), 1, len(solvers.METHODS))
        for name in content["methods"]:
            check_choice("method", name, solvers.METHODS)
        draws = {}
        for draw in content["draws"]:
            check_whole("count of puzzles", len(draw["puzzles"]), 1, MOST_PUZZLES)
            student = as_text(draw["student"], "student's name", MOST_NAME)
            draws[student] = tuple(map(puzzle, draw["puzzles"]))
        return Assignment(
            as_text(content["identifier"], "identifier", MOST_NAME),
            as_text(content["title"], "title", MOST_TITLE),
            as_text(content["question"], "question", MOST_WORDING, True),
            tuple(content["methods"]),
            bool(content["accepts_images"]),
            draws,
        )
