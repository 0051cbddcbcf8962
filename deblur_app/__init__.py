"""The site and the commands, with a folder for each thing that a visitor does."""

import os
from pathlib import Path

# The core runs its own threads. Idle BLAS threads spin, and take a core from other visitors.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

PACKAGE = Path(__file__).parent
# Where app.py, pages/ and assets/ are: inside the package when installed, beside it in a clone.
SITE = PACKAGE / "site" if (PACKAGE / "site").is_dir() else PACKAGE.parent


def page_script(path: str) -> Path:
    """Return the script of the page with this URL path."""
    return SITE / "pages" / f"{path}.py"
