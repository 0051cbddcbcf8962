"""The key: the whole assignment, with each puzzle's original, blur and reference score."""

import functools
import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ... import metrics
from ...arrays.images import Array, as_image
from ...errors import DeblurError, check_number
from ...files import read_bytes, write_whole
from ...files.source import Source
from ...methods import Method
from . import archives, blurs, documents, netpbm, solvers
from .assignment import DOCUMENT, KEY_DOCUMENT, Assignment, Puzzle, from_members, members_of
from .blurs import Blur

# In dB. The original itself would score infinity, of which no mean can be taken.
TOP_SCORE = 100.0


@dataclass(frozen=True, eq=False)
class Solution:
    """What lies behind a puzzle. `psnr` is the score of the true blur, undone by `reference`."""

    samples: Array = field(repr=False)
    blur: Blur
    sigma: float
    reference: Method
    psnr: float

    @property
    def original(self) -> Array:
        """The sharp image, from 0 to 1."""
        return as_image(self.samples)


def score(original: Array, image: Array, allow_shift: bool = False) -> float:
    """Return the PSNR of the image as it is seen, clipped to 0..1."""
    return min(metrics.psnr(original, image.clip(0, 1), allow_shift=allow_shift), TOP_SCORE)


@dataclass(frozen=True, eq=False, repr=False)
class Key:
    """An `assignment`, and the `solutions` of its puzzles under the same names."""

    assignment: Assignment
    solutions: Mapping[str, tuple[Solution, ...]]

    def encode(self) -> bytes:
        """Return the file. An original that several puzzles share is in it once."""
        originals: dict[str, bytes] = {}

        def stored(one: Solution) -> dict[str, Any]:
            data = netpbm.encode(one.samples)
            name = f"originals/{hashlib.sha256(data).hexdigest()[:16]}{netpbm.suffix(one.samples)}"
            originals[name] = data
            truth = {"original": name, "blur": blurs.stored(one.blur), "sigma": one.sigma}
            return truth | {"reference": solvers.stored(one.reference), "psnr": one.psnr}

        draws = [list(map(stored, self.solutions[name])) for name in self.assignment.draws]
        document = {KEY_DOCUMENT: documents.encode("key", {"solutions": draws})}
        return archives.pack(document | members_of(self.assignment) | originals, originals)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, whose name should end in .deblur-key."""
        write_whole(Path(path), self.encode())

    def __repr__(self) -> str:
        return f"<Key to {self.assignment!r}>"


def read_key(source: Source) -> Key:
    """Return the key in a file, given as a path or as bytes."""
    members = archives.members(read_bytes(source))
    if KEY_DOCUMENT not in members or DOCUMENT not in members:
        what = "This is the assignment, with no answers" if DOCUMENT in members else "It is no key"
        raise DeblurError(f"{what}. Choose the file that ends in .deblur-key.")
    content = documents.decode("key", members[KEY_DOCUMENT])
    assignment = from_members(members)
    original = functools.cache(lambda name: netpbm.decode(members[name]))

    def solution(puzzle: Puzzle, one: Any) -> Solution:
        if original(one["original"]).shape != puzzle.samples.shape:
            raise DeblurError("An original differs in size from its puzzle.")
        return Solution(
            original(one["original"]),
            blurs.loaded(one["blur"]),
            check_number("noise level", one["sigma"], 0),
            solvers.loaded(one["reference"]),
            check_number("reference score", one["psnr"], 0, TOP_SCORE),
        )

    with documents.damage_named("key"):
        pairs = zip(assignment.draws.items(), content["solutions"], strict=True)
        solutions = {
            name: tuple(solution(*pair) for pair in zip(puzzles, listed, strict=True))
            for (name, puzzles), listed in pairs
        }
    return Key(assignment, solutions)
