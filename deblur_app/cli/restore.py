"""`deblur-lab restore`."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.files import (
    SUFFIXES,
    export_notes,
    export_photo,
    format_for,
    prepare_folder,
    read_original,
    write_whole,
)
from deblur_core.photos import networks

from .assumptions import assumption_options
from .common import PATH, check_free, overwrite_option, reduce_option, reporting, say
from .kernel_option import kernel_option
from .places import Places, check_free_for_kernel, photos_in
from .treatment import Treatment, chosen


@click.command()
@click.argument("photos", metavar="PHOTO_OR_FOLDER...", nargs=-1, required=True, type=PATH)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(),
    help="A .png, .jpg or .tif file for one photo, or a folder that gets a file for each.",
)
@click.option(
    "--format",
    "ending",
    type=click.Choice([suffix[1:] for suffix in SUFFIXES], case_sensitive=False),
    help="What a folder gets.  [default: png]",
)
@kernel_option
@click.option(
    "--at",
    metavar="X,Y",
    help="Sharpen only the thing at this point, in pixels from the left and from the top.",
)
@click.option(
    "--save-kernel",
    is_flag=False,
    flag_value="",
    metavar="[PATH]",
    help="Save the kernel used: as this .png, .csv or .npy, in this folder, or beside the output.",
)
@click.option(
    "--strength", type=float, metavar="0..100", help="Higher is sharper. 50 is automatic."
)
@click.option(
    "--method",
    type=click.Choice(list(dc.methods.REGISTRY), case_sensitive=False),
    help="[default: the best for photos]",
)
@click.option(
    "--weight", metavar="NUMBER|RULE", help="The method's own setting, in place of --strength."
)
@click.option(
    "--linear-light/--no-linear-light",
    default=None,
    help="Whether to undo the sRGB curve while restoring.",
)
@assumption_options
@click.option("--keep-location", is_flag=True, help="Keep where the photo was taken.")
@reduce_option
@overwrite_option
def restore(
    photos: tuple[Path, ...],
    output: str,
    ending: str | None,
    kernel: Array | None,
    at: str | None,
    save_kernel: str | None,
    strength: float | None,
    method: str | None,
    weight: str | None,
    linear_light: bool | None,
    assume: dc.Assumptions,
    keep_location: bool,
    reduce: bool,
    overwrite: bool,
) -> None:
    """Sharpen blurred photos. The exit status is 1 if any failed; the rest are still done."""
    treatment = chosen(kernel, method, strength, weight, linear_light, assume)
    if at is not None:
        treatment = treatment.pointed(at)
    places = Places(output, ending, save_kernel)
    places.check(several=len(photos) > 1 or photos[0].is_dir())
    # Finding the blur and the best method both use networks.
    if (kernel is None or method is None) and not networks.available():
        click.echo(networks.MISSING, err=True)
    batch = Batch(treatment, places, keep_location, reduce, overwrite)
    failed: list[Path] = []
    # Listed before anything is written, since the output may be one of these folders.
    listed: list[Path] = []
    for path in photos:
        with reporting(path, failed):
            listed += photos_in(path)
    for photo in listed:
        with reporting(photo, failed):
            batch.fix(photo)
    sys.exit(1 if failed else 0)


@dataclass
class Batch:
    """One run of the command."""

    treatment: Treatment
    places: Places
    keep_location: bool
    reduce: bool
    overwrite: bool
    written: set[str] = field(default_factory=set)

    def fix(self, photo: Path) -> None:
        """Read, restore and write one photo."""
        target = self.places.for_photo(photo)
        kernel_target = self.places.for_kernel(photo, self.treatment.kernel)
        kind = format_for(target)
        self._check_free(target, kernel_target)
        original = read_original(photo, self.reduce)
        for path in filter(None, (target, kernel_target)):
            prepare_folder(path.parent)
        with click.progressbar(length=100, label="Restoring", file=sys.stderr) as bar:
            result = self.treatment.apply(
                original, lambda done: bar.update(max(0, round(100 * done) - bar.pos))
            )
        data = export_photo(original, result.image, kind, keep_location=self.keep_location)
        self._check_free(target, kernel_target)
        write_whole(target, data)
        self.written.add(str(target).casefold())
        left_out = export_notes(original, kind, keep_location=self.keep_location)
        for note in *original.notes, *result.notes, *left_out:
            if note != networks.MISSING:
                say(photo, note)
        if original.metadata.has_location and not self.keep_location:
            say(photo, "--keep-location would keep where it was taken.")
        say(target, "Written.")
        if kernel_target:
            dc.save_kernel(kernel_target, result.kernel)
            self.written.add(str(kernel_target).casefold())
            say(kernel_target, "Written.")

    def _check_free(self, target: Path, kernel_target: Path | None) -> None:
        if any(str(path).casefold() in self.written for path in (target, kernel_target)):
            raise dc.DeblurError("Another photo in this batch has the same name. Rename one.")
        check_free(target, self.overwrite)
        if kernel_target:
            check_free_for_kernel(kernel_target, self.overwrite)
