"""What the pages share: settings, caches, controls, the viewer, charts, and the command line."""

from pathlib import Path

PACKAGE = Path(__file__).parent
# Where app.py, pages/ and assets/ are: inside the package when installed, beside it in a clone.
SITE = PACKAGE / "site" if (PACKAGE / "site").is_dir() else PACKAGE.parent


def page_script(path: str) -> Path:
    """Return the script of the page with this URL path."""
    return SITE / "pages" / f"{path}.py"
