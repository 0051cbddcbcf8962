"""`deblur-lab mark`."""

import sys
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import prepare_folder, write_whole

from .common import PATH, check_free, overwrite_option, reporting, say


@click.command()
@click.argument("key", type=PATH)
@click.argument("folder", type=PATH)
@click.option(
    "-o",
    "--output",
    type=PATH,
    help="The CSV file. A page with thumbnails goes beside it.  [default: KEY-marks.csv]",
)
@overwrite_option
def mark(key: Path, folder: Path, output: Path | None, overwrite: bool) -> None:
    """Mark the hand-ins in FOLDER, or in a ZIP, with an assignment's KEY.

    Whatever cannot be marked is named, and the rest are marked.
    """
    table = output or key.parent / f"{key.stem}-marks.csv"
    if table.suffix.lower() != ".csv":
        raise click.BadParameter("Give a name that ends in .csv.", param_hint="--output")
    page = table.with_suffix(".html")
    failed: list[Path] = []
    with reporting(key, failed):
        answers = dc.homework.read_key(key)
    with reporting(table, failed):
        for target in table, page:
            check_free(target, overwrite)
    if failed:
        sys.exit(1)
    with reporting(folder, failed):
        prepare_folder(table.parent)
        pile = dc.homework.gather(folder, besides=(key, table, page))
        with click.progressbar(length=100, label="Marking", file=sys.stderr) as bar:
            marks = dc.homework.mark(
                answers, pile, lambda done: bar.update(int(100 * done) - bar.pos)
            )
            bar.update(100 - bar.pos)
        if not marks.papers:
            _tell(marks)
            raise dc.DeblurError("It has no hand-in for this key. Check the folder and the key.")
        for target, content in (table, marks.csv()), (page, marks.html()):
            write_whole(target, content)
            say(target, "Written.")
        _tell(marks)
    sys.exit(len(failed))


def _tell(marks: "dc.homework.Marks") -> None:
    """Print the students, best first, and on standard error each fault."""
    if marks.papers:
        click.echo("Mean shortfall  Student")
    for paper in marks.papers:
        click.echo(f"{paper.shortfall:z11.2f} dB  {paper.student}")
    for fault in marks.faults:
        click.echo(f"{fault.where}: {fault.message}", err=True)
    click.echo(f"{len(marks.papers)} marked, {len(marks.faults)} to look into.", err=True)
