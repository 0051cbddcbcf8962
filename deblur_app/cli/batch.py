"""One run of `deblur-lab restore`: each file read, restored and written, or found to be done."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import (
    Stack,
    check_holds,
    export_notes,
    export_stack,
    prepare_folder,
    write_whole,
)
from deblur_core.photos import networks
from deblur_core.restoration import read_for_restoring

from .common import check_free, say
from .places import Places, check_free_for_kernel
from .treatment import Treatment


@dataclass
class Batch:
    """The `photos`, what to do to them, and how many have been `written` or `skipped`."""

    photos: list[Path]
    treatment: Treatment
    places: Places
    keep_location: bool
    reduce: bool
    overwrite: bool
    written: int = 0
    skipped: int = 0
    # The names given out so far, in folded case. They depend only on the photos and their order,
    # so a second run gives each photo the same name.
    _taken: set[str] = field(default_factory=set)

    def fix(self, photo: Path) -> None:
        """Read, restore and write one photo, unless an earlier run has."""
        stack = read_for_restoring(photo, self.reduce, self.treatment.assume)
        kind = self.places.kind_for(stack)
        check_holds(stack, kind)
        target, kernel_targets = self._claimed(photo, stack, kind)
        is_done = self._is_done(photo, target)
        if is_done and all(path.exists() for path in kernel_targets):
            say(target, "Skipped, since it exists already. --overwrite would replace it.")
            self.skipped += 1
            return
        # A run that was cut short between a copy and its kernels has left only some to write.
        copies = [target] * (not is_done)
        kernels = {n: one for n, one in enumerate(kernel_targets) if not (is_done and one.exists())}
        self._check_free(copies, [*kernels.values()])
        for folder in {path.parent for path in (target, *kernel_targets)}:
            prepare_folder(folder)
        with click.progressbar(length=100, label="Restoring", file=sys.stderr) as bar:
            result = self.treatment.apply(
                stack, lambda done: bar.update(max(0, round(100 * done) - bar.pos))
            )
        data = export_stack(stack, result.images, kind, keep_location=self.keep_location)
        self._check_free(copies, [*kernels.values()])
        for path in copies:
            write_whole(path, data)
            self._tell(photo, stack, kind, result.notes)
            say(path, "Written.")
        for number, path in kernels.items():
            dc.save_kernel(path, result.kernels[number])
            say(path, "Written.")
        self.written += 1

    def _claimed(self, photo: Path, stack: Stack, kind: str) -> tuple[Path, list[Path]]:
        """Return the paths of a photo's copy and kernels. A photo has first call on its name."""
        others = {one.name.casefold() for one in self.photos} - {photo.name.casefold()}
        target = self.places.for_photo(photo, kind, self._taken | others)
        given = self.treatment.kernel
        is_signed = given is not None and any(one.min() < 0 for one in given.channels)
        kernels = self.places.for_kernels(
            target, len(stack.groups), is_signed, self._taken | others
        )
        self._taken.update(path.name.casefold() for path in (target, *kernels))
        return target, kernels

    def _is_done(self, photo: Path, target: Path) -> bool:
        """Return whether a folder holds what can be the photo's copy: a later file of its name."""
        if self.overwrite or not (self.places.is_folder and target.is_file()):
            return False
        copy, own = target.stat(), photo.stat()
        # A camera's clock may run ahead, so a photo is no newer than its arrival here.
        is_later = copy.st_mtime >= min(own.st_mtime, own.st_ctime)
        return is_later and copy.st_size > 0 and not target.samefile(photo)

    def _check_free(self, copies: list[Path], kernels: list[Path]) -> None:
        for path in copies:
            check_free(path, self.overwrite)
        for path in kernels:
            check_free_for_kernel(path, self.overwrite)

    def _tell(self, photo: Path, stack: Stack, kind: str, notes: tuple[str, ...]) -> None:
        left_out = export_notes(stack, kind, keep_location=self.keep_location)
        for note in *stack.notes, *notes, *left_out:
            if note != networks.MISSING:
                say(photo, note)
        if stack.planes[0].metadata.has_location and not self.keep_location:
            say(photo, "--keep-location would keep where it was taken.")
