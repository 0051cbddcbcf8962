"""The `deblur-lab` command."""

import os

import click

from .. import SITE
from .keys import lock, unlock
from .restore import restore

LOOPBACK = ("127.0.0.1", "localhost", "::1")


@click.group(invoke_without_command=True, commands=[restore, lock, unlock])
@click.option("--port", type=click.IntRange(1, 65535), help="[default: the first free from 8501]")
@click.option(
    "--host", default=LOOPBACK[0], show_default=True, help="0.0.0.0 serves other machines."
)
@click.version_option(package_name="deblur-lab")
@click.pass_context
def main(context: click.Context, port: int | None, host: str) -> None:
    """Start Deblur Lab in the browser, or work on files with one of the commands."""
    if context.invoked_subcommand:
        return
    # Streamlit takes a second to import, and the other commands have no use for it.
    from ..serving import server  # noqa: F401  (its settings must precede Streamlit's start-up message)
    from ..visit import internals

    options = ["--server.address", host, *(["--server.port", str(port)] if port else [])]
    if host not in LOOPBACK and "STREAMLIT_SERVER_ALLOWED_HOSTS" not in os.environ:
        options += ["--server.allowedHosts", "*"]
    internals.run_command(["run", str(SITE / "app.py"), *options], "deblur-lab")
