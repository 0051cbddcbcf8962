"""Record the hash of each trained file in the manifest: `python -m training.manifest`.

The other fields are written by hand. A file that has changed loses its `score` and its `commit`,
since those were the old file's.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

import deblur_core

PACKAGE = Path(deblur_core.__file__).parent
# Its keys, and this path, are relative to the package.
MANIFEST = "photos/weights/manifest.json"
TRAINED = "photos/weights/*.onnx", "estimation/*.json", "restoration/*.json"


def hashes(package: Path = PACKAGE) -> dict[str, str]:
    """Return the SHA-256 of every trained file."""
    return {
        path.relative_to(package).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for pattern in TRAINED
        for path in sorted(package.glob(pattern))
    }


def entries(package: Path = PACKAGE) -> dict[str, dict[str, Any]]:
    """Return what the manifest says of each file."""
    return json.loads((package / MANIFEST).read_text(encoding="utf-8"))


def refresh(package: Path = PACKAGE) -> list[str]:
    """Bring the hashes up to date, and return the files that had changed."""
    listed, found = entries(package), hashes(package)
    if strays := sorted(listed.keys() ^ found.keys()):
        raise SystemExit(f"Add or remove the entry in {MANIFEST} for: {', '.join(strays)}.")
    changed = [name for name in listed if listed[name]["sha256"] != found[name]]
    for name in changed:
        listed[name] |= {"sha256": found[name], "commit": None, "score": None}
    text = json.dumps(listed, indent=2, ensure_ascii=False) + "\n"
    (package / MANIFEST).write_text(text, encoding="utf-8")
    return changed


if __name__ == "__main__":
    for name in refresh():
        print(f"{name} has changed. Enter its commit and score, and check its command and data.")
