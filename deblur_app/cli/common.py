"""What the file commands share."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import click

from deblur_core import DeblurError
from deblur_core.arrays import memory

FAULT = (
    "Deblur Lab failed on this file ({}), through a fault of its own. "
    "Try saving the file again from another program."
)
PATH = click.Path(readable=False, path_type=Path)
reduce_option = click.option(
    "--reduce", is_flag=True, help="Work on a smaller copy of a photo that is too large."
)
overwrite_option = click.option(
    "--overwrite", "--force", "-f", is_flag=True, help="Replace an output file that exists."
)


def say(path: Path, message: str) -> None:
    """Tell something about a file on standard error. Control characters in its name are defused."""
    name = "".join(c if c.isprintable() else "?" for c in click.format_filename(path))
    click.echo(f"{name}: {message}", err=True)


def check_free(target: Path, overwrite: bool) -> None:
    """Refuse to replace a file unless told to."""
    if not overwrite and (target.exists() or target.is_symlink()):
        raise DeblurError(f"{str(target)!r} exists already. Add --overwrite to replace it.")


@contextlib.contextmanager
def reporting(path: Path, failed: list[Path]) -> Iterator[None]:
    """Turn any failure into a line on standard error and an entry in `failed`."""
    try:
        with memory.worded():
            yield
    except (DeblurError, OSError) as error:
        say(path, str(error))
        failed.append(path)
    except Exception as error:  # One file must not cost the rest of a batch.
        say(path, FAULT.format(type(error).__name__))
        failed.append(path)
