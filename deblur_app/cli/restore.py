"""`deblur-lab restore`."""

import sys
from collections.abc import Callable
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import read_picture
from deblur_core.files.writing import format_for
from deblur_core.images import Array

from .common import check_free, overwrite_option, reporting, say

# By name: the function, how it is written, and how many numbers it can take.
SHAPES: dict[str, tuple[Callable[..., Array], str, tuple[int, ...]]] = {
    "motion": (dc.kernels.motion, "motion:LENGTH,ANGLE", (1, 2)),
    "disk": (dc.kernels.disk, "disk:RADIUS", (1,)),
    "gaussian": (dc.kernels.gaussian, "gaussian:SIGMA", (1,)),
    "box": (dc.kernels.box, "box:SIZE", (1,)),
}
FORMS = ", ".join(form for _, form, _ in SHAPES.values())


def _kernel(_context: click.Context, _option: click.Parameter, text: str | None) -> Array | None:
    if text is None:
        return None
    name, colon, rest = text.partition(":")
    try:
        if not (colon and name.strip().lower() in SHAPES):
            return dc.load_kernel(text)
        make, form, counts = SHAPES[name.strip().lower()]
        numbers = [float(part) for part in rest.split(",")]
        if len(numbers) not in counts:
            raise dc.DeblurError(f"Write it as {form}, with a point for decimals.")
        return make(*numbers)
    except dc.DeblurError as error:
        raise click.BadParameter(f"{error} (A kernel is a file, or one of {FORMS}.)") from None
    except ValueError:
        raise click.BadParameter(
            f"{rest!r} is not a list of numbers. Use one of {FORMS}."
        ) from None


@click.command()
@click.argument(
    "photos",
    metavar="PHOTO...",
    nargs=-1,
    required=True,
    type=click.Path(readable=False, path_type=Path),
)
@click.option(
    "-o", "--output", required=True, type=click.Path(),
    help="A .png, .jpg or .tif file for one photo, or a folder that gets a PNG for each.",
)  # fmt: skip
@click.option("--kernel", callback=_kernel, help=f"A file, or {FORMS}. Estimated if left out.")
@click.option("--linear-light", is_flag=True, help="Undo the sRGB curve while restoring.")
@overwrite_option
def restore(
    photos: tuple[Path, ...], output: str, kernel: Array | None, linear_light: bool, overwrite: bool
) -> None:
    """Sharpen blurred photos. The exit status is 1 if any failed; the rest are still done."""
    out = Path(output)
    to_folder = out.is_dir() or not out.suffix or output.endswith(("/", "\\"))
    if len(photos) > 1 and not to_folder:
        raise click.UsageError("With several photos, -o must be a folder.")
    failed: list[Path] = []
    written: set[str] = set()
    for photo in photos:
        with reporting(photo, failed):
            target = out / f"{photo.stem}.png" if to_folder else out
            if target.name.casefold() in written:
                raise dc.DeblurError("Another photo in this batch has the same name. Rename one.")
            kind = format_for(target)
            check_free(target, overwrite)
            picture = read_picture(photo)
            target.parent.mkdir(parents=True, exist_ok=True)
            with click.progressbar(length=100, label="Restoring", file=sys.stderr) as bar:
                result = dc.restore(
                    picture.image,
                    kernel,
                    dc.methods.Photographic(linear_light=linear_light),
                    progress=lambda done: bar.update(max(0, round(100 * done) - bar.pos)),
                )
            check_free(target, overwrite)
            dc.save_image(target, result.image, 16 if picture.bits > 8 and kind != "JPEG" else 8)
            written.add(target.name.casefold())
            for note in *picture.notes, *result.notes:
                say(photo, note)
            say(target, "Written.")
    sys.exit(1 if failed else 0)
