"""Finding the hand-ins among loose files, folders and ZIPs, as learning platforms give them."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..errors import DeblurError
from ..files import read_bytes
from .formats import archives, hand_in
from .formats.documents import one_line
from .formats.hand_in import HandIn, read_hand_in

Files = str | os.PathLike[str] | Iterable[tuple[str, bytes]]

# The platform's ZIP may hold a student's own.
MOST_DEPTH = 2
# What file managers leave behind, besides names that start with a dot.
LITTER = "__macosx", "thumbs.db", "desktop.ini"
# Of a file's path, the last so many characters are kept to name it by.
MOST_PATH = 250


class Fault(NamedTuple):
    """What is wrong with a file or a student."""

    message: str
    file: str = ""
    student: str = ""

    @property
    def where(self) -> str:
        """The student's name and the file's, as far as they are known."""
        return ", ".join(filter(None, (self.student, self.file)))


class Entry(NamedTuple):
    """A file that is yet to be read."""

    name: str
    size: int
    read: Callable[[], bytes]


@dataclass(frozen=True, eq=False)
class Pile:
    """The `hand_ins` that could be read, each after its file's name, and the other files' `faults`.

    Piles can be added.
    """

    hand_ins: tuple[tuple[str, HandIn], ...] = ()
    faults: tuple[Fault, ...] = ()
    # The bytes that were read.
    size: int = 0

    def __add__(self, other: "Pile") -> "Pile":
        faults = tuple(dict.fromkeys(self.faults + other.faults))
        hand_ins, size = self.hand_ins + other.hand_ins, self.size + other.size
        archives.check_amount(len(hand_ins) + len(faults), size)
        return Pile(hand_ins, faults, size)


def gather(files: Files, besides: Iterable[Path] = ()) -> Pile:
    """Read a folder with all below it, a ZIP, one hand-in, or pairs of a file's name and bytes.

    Files that lie in the folder `besides` the hand-ins are passed over, as a key always is.
    """
    if isinstance(files, str | os.PathLike):
        entries = _on_disk(Path(files), {one.resolve() for one in besides})
    else:
        entries = [Entry(name, len(data), partial(bytes, data)) for name, data in files]
    sorter = _Sorter()
    sorter.take(entries, 0)
    return Pile(tuple(sorter.hand_ins), tuple(sorter.faults), sorter.size)


def _on_disk(path: Path, besides: set[Path]) -> list[Entry]:
    if not path.exists():
        raise DeblurError("There is no such file or folder. Check its name.")
    below = path.rglob("*") if path.is_dir() else [path]
    found = (one for one in below if one.is_file() and one.resolve() not in besides)
    root = path if path.is_dir() else path.parent
    return [
        Entry(one.relative_to(root).as_posix(), one.stat().st_size, partial(read_bytes, one))
        for one in sorted(islice(found, archives.MOST_FILES + 1))
    ]


def _is_zip(entry: Entry) -> bool:
    """A report from a word processor is a ZIP inside, so the name decides."""
    return entry.name.lower().endswith(".zip")


def _is_too_large(entry: Entry) -> bool:
    return entry.size > hand_in.MOST_MEGABYTES * archives.MEGABYTE and not _is_zip(entry)


def _is_litter(entry: Entry) -> bool:
    parts = PurePosixPath(entry.name.lower().replace("\\", "/")).parts
    is_key = entry.name.lower().endswith(".deblur-key")
    return is_key or any(part in LITTER or (part != ".." and part[0] == ".") for part in parts)


class _Sorter:
    """Sorts files into hand-ins and faults, within one allowance for all the ZIPs among them."""

    def __init__(self) -> None:
        self.hand_ins: list[tuple[str, HandIn]] = []
        self.faults: list[Fault] = []
        self.files = self.size = 0

    def take(self, entries: list[Entry], depth: int) -> None:
        wanted = [one for one in entries if not _is_litter(one)]
        size = sum(one.size for one in wanted if not _is_too_large(one))
        archives.check_amount(self.files + len(entries), self.size + size)
        self.files, self.size = self.files + len(entries), self.size + size
        for entry in wanted:
            name = one_line(entry.name[-MOST_PATH:])
            try:
                if _is_zip(entry):
                    self._take_zip(entry, depth)
                elif _is_too_large(entry):
                    raise DeblurError(hand_in.TOO_LARGE)
                else:
                    self.hand_ins.append((name, read_hand_in(entry.read())))
            except DeblurError as error:
                self.faults.append(Fault(str(error), name))

    def _take_zip(self, entry: Entry, depth: int) -> None:
        if depth == MOST_DEPTH:
            raise DeblurError("It is a ZIP within a ZIP within a ZIP. Unpack it first.")
        archive = archives.opened(entry.read())
        inner = [
            Entry(
                f"{entry.name}/{one.filename}",
                one.file_size,
                partial(archives.unpack, archive, one),
            )
            for one in archive.infolist()
            if not one.filename.endswith("/")
        ]
        self.take(inner, depth + 1)
