"""`deblur-lab restore`."""

import sys
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import SUFFIXES, StatedKernel
from deblur_core.photos import networks

from .assumptions import assumption_options
from .batch import Batch
from .common import PATH, overwrite_option, reduce_option, reporting
from .kernel_option import kernel_option
from .places import Places, photos_in
from .treatment import chosen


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
    help="What a folder gets.  [default: each photo's own kind]",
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
    kernel: StatedKernel | None,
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
    failed: list[Path] = []
    # Listed before anything is written, since the output may be one of these folders.
    listed: list[Path] = []
    for path in photos:
        with reporting(path, failed):
            listed += photos_in(path)
    listed = list({photo.absolute(): photo for photo in listed}.values())
    batch = Batch(listed, treatment, places, keep_location, reduce, overwrite)
    try:
        for photo in listed:
            with reporting(photo, failed):
                batch.fix(photo)
    finally:
        if places.is_folder:
            counts = f"{batch.written} written, {batch.skipped} skipped, {len(failed)} refused."
            click.echo(counts, err=True)
    sys.exit(1 if failed else 0)
