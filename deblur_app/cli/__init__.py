"""The `deblur-lab` command."""

import os
from pathlib import Path

import click

from deblur_core import DeblurError

from .. import SITE, offered
from .keys import lock, unlock
from .mark import mark
from .restore import restore

LOOPBACK = ("127.0.0.1", "localhost", "::1")


@click.group(invoke_without_command=True, commands=[restore, lock, unlock, mark])
@click.option("--port", type=click.IntRange(1, 65535), help="[default: the first free from 8501]")
@click.option(
    "--host", default=LOOPBACK[0], show_default=True, help="0.0.0.0 serves other machines."
)
@click.option(
    "--methods",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    multiple=True,
    help="A Python file of your own, whose methods the lab then offers. It is run as it is.",
)
@click.version_option(package_name="deblur-lab")
@click.pass_context
def main(context: click.Context, port: int | None, host: str, methods: tuple[Path, ...]) -> None:
    """Start Deblur Lab in the browser, or work on files with one of the commands."""
    if context.invoked_subcommand:
        if methods:
            raise click.UsageError("--methods adds to the lab's pages, so give it with no command.")
        return
    try:
        for path in methods:
            offered.add_from(path)
    except DeblurError as error:
        raise click.BadParameter(str(error), param_hint="--methods") from None
    # Streamlit takes a second to import, and the other commands have no use for it.
    from ..serving import server  # noqa: F401  (its settings must precede Streamlit's start-up message)
    from ..visit import internals

    options = ["--server.address", host, *(["--server.port", str(port)] if port else [])]
    if host not in LOOPBACK and "STREAMLIT_SERVER_ALLOWED_HOSTS" not in os.environ:
        options += ["--server.allowedHosts", "*"]
    internals.run_command(["run", str(SITE / "app.py"), *options], "deblur-lab")
