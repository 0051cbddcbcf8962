"""A batch's files and their copies. The work goes on whether or not a page is watching it."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from ...serving import decoder, jobs, uploads
from ...serving.background import Task
from ...serving.readers import Photo, read_own_photo
from ...visit import state
from .. import album, copying, download
from ..copying import Outcome
from . import corrections

# The files and their copies are all held in memory.
MOST_FILES, MOST_BYTES = 40, 400e6


@dataclass(frozen=True, eq=False)
class File:
    """A file of a batch, its `number` in the album, and the tasks that make its copy."""

    name: str
    data: bytes
    number: int
    unaided: Task
    corrected: Task | None = None
    # The settings and the files that `corrected` follows.
    correction: tuple = ()

    @property
    def task(self) -> Task:
        """The task whose copy counts."""
        return self.corrected or self.unaided

    @property
    def outcome(self) -> Outcome | None:
        """What became of the file, once its task has ended."""
        if self.task.step():
            return None
        if made := self.task.peek():
            return made
        if unaided := self.unaided.peek():
            told = f"Your corrections could not be applied. {self.task.failure()} {unaided.verdict}"
            return replace(unaided, verdict=told)
        return Outcome(f"It was not used. {self.task.failure()}")


@dataclass(eq=False)
class Batch:
    """The files that were dropped in together."""

    files: list[File]
    # One file at a time joins the server's queue, so that nobody waits behind a whole batch.
    line: jobs.Queue = field(default_factory=lambda: jobs.Queue(1))

    def __copy__(self) -> "Batch":
        """Return a batch that another tab can work on. The two share the work that has begun."""
        return replace(self, files=self.files.copy())

    def step(self) -> state.Step | None:
        """Return how far the first unfinished copy has got, or None once all are made."""
        return next(filter(None, (file.task.step() for file in self.files)), None)


def is_held() -> bool:
    """Return whether the visitor has a batch with any file in it."""
    return bool((batch := uploads.get("batch")) and batch.files)


def _read(name: str, data: bytes) -> Photo:
    with jobs.FILES.turn(lambda _ahead: None):
        return decoder.shared.read(read_own_photo, name, data)


def _task(line: jobs.Queue, name: str, data: bytes, order: Callable | None = None) -> Task:
    """Start on a file's copy: unaided, or as the `order` that is made for its photo says."""

    def arguments() -> tuple:
        photo = _read(name, data)
        return (photo, order(photo)) if order else (photo,)

    if order:
        return Task("Applying your corrections", copying.as_ordered, arguments, line)
    return Task("Sharpening", copying.unaided, arguments, line)


def start(dropped: list[tuple[str, bytes]]) -> None:
    """Take files that were dropped in together, in place of any batch before."""
    if len(dropped) > MOST_FILES or sum(len(data) for _, data in dropped) > MOST_BYTES:
        most = f"{MOST_FILES} files or {MOST_BYTES / 1e6:.0f} MB"
        state.visit().complaints = [f"That is more than {most} at once. Drop in fewer."]
        return
    album.show("batch")
    if old := uploads.get("batch"):
        for number in [file.number for file in old.files]:
            remove(number)
    batch = Batch([])
    for name, data in dropped:
        batch.files.append(File(name, data, album.new_number(), _task(batch.line, name, data)))
    state.visit().uploads["batch"] = batch


def remove(number: int) -> None:
    """Take a file out of the batch, which stops any work on it."""
    if batch := uploads.get("batch"):
        batch.files = [file for file in batch.files if file.number != number]
        album.entries().pop(number, None)
        state.change({} if batch.files else {"photo": "none"})


def look_closer(number: int) -> None:
    """Open a file of the batch, as it was last left."""
    for file in uploads.get("batch").files:
        if file.number == number:
            first = album.untouched(file.unaided.peek().kind)
            album.show("upload", number, album.Entry(file.name, file.data, first))


def take_corrections(batch: Batch) -> None:
    """Start on a new copy of each file whose settings are no longer those of its last one."""
    for at, file in enumerate(batch.files):
        if not (entry := album.entries().get(file.number)):
            continue
        is_untouched = entry.settings == album.untouched(file.unaided.peek().kind)
        correction = () if is_untouched else (entry.settings, entry.files)
        if correction != file.correction:
            order = partial(corrections.order, corrections.stand_in(entry))
            task = None if is_untouched else _task(batch.line, file.name, file.data, order)
            batch.files[at] = replace(file, corrected=task, correction=correction)


def zipped(batch: Batch) -> bytes:
    """Return every copy, each under a name of its own, with the verdicts."""
    buffer, lines = io.BytesIO(), []
    with zipfile.ZipFile(buffer, "w") as archive:
        for file in batch.files:
            outcome = file.outcome or Outcome("It was not finished.")
            lines.append(f"{' '.join(file.name.split())}: {outcome.verdict}\n")
            if outcome.content:
                taken = archive.namelist()
                archive.writestr(download.name_for(file.name, outcome.kind, taken), outcome.content)
        archive.writestr("verdicts.txt", "".join(lines))
    return buffer.getvalue()
