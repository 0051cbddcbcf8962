"""Each experiment of Private key as a script."""

import numpy as np

from deblur_core.arrays.images import Array
from deblur_core.files import encode_image

from ..lab.script import Script, kernel_code
from ..study.scripts import image_file
from ..visit import state
from ..visit.settings import SECRETS
from . import curves, grid
from .current import (
    KEY_SIZE,
    SHAPES,
    WRONG_GAUSSIAN,
    known_image,
    locked,
    secret_kernel,
    shaped,
    wrong_kernel,
)


def _code(script: Script, kernel: Array, file: str) -> str:
    """Return the code for a key: its formula if it has one, or else its file."""
    seed = state.settings()["secret_seed"]
    seeds = [("from_seed", seed + step, KEY_SIZE) for step in (0, 1)]
    for function, *values in *SHAPES.values(), WRONG_GAUSSIAN, *seeds:
        if np.array_equal(kernel, shaped((function, *values))):
            return f"dc.kernels.{function}({', '.join(map(str, values))})"
    return script.kernel_file(kernel, file)


def _lock(script: Script) -> None:
    settings = state.settings()
    script.add(
        f"image, secret = {script.image()}, {_code(script, locked().kernel, 'secret.npy')}",
        f"locked = dc.Experiment(image, secret, sigma={settings['key_noise']})",
        f"method = dc.methods.Tikhonov({settings['key_weight']})",
    )


def _attempts(script: Script, title: str, key: str) -> None:
    script.add(
        f'keys = {{"Right key": secret, {title!r}: {key}}}',
        "results = {name: locked.assuming(key).restore(method) for name, key in keys.items()}",
        'print(f"Locked: {locked.psnr:.2f} dB")',
        "for name, result in results.items():",
        '    print(f"{name}: {result.psnr:.2f} dB")',
    )
    script.plot("keys", 'dc.plots.strip({"Locked": locked.degraded, **results})')


def _experiment(script: Script) -> None:
    _lock(script)
    _attempts(script, "Wrong key", _code(script, wrong_kernel(locked()), "wrong.npy"))
    script.needs("import numpy as np")
    script.needs("import pandas as pd")
    script.add(
        f"weights = np.geomspace{curves.WEIGHTS}",
        "sweeps = [locked.assuming(keys[n]).sweep(method, weights).assign(key=n) for n in keys]",
        "table = pd.concat(sweeps)",
    )
    script.plot("key-weight", 'dc.plots.lines(table, "strength", "psnr", by="key")')
    script.add(
        f'table = pd.DataFrame({{"error": np.geomspace{curves.ERRORS}}})',
        "rough = [locked.assuming(dc.attacks.perturb(secret, error)) for error in table.error]",
        'table["psnr"] = [one.restore(method).psnr for one in rough]',
        f"across = dc.plots.Axis({curves.KEY_ERROR.title!r}, log=True)",
    )
    script.plot("key-error", 'dc.plots.lines(table, "error", "psnr", across=across)')
    script.add(
        'plan = {"images": {"": image}, "kernels": {"": secret}, "methods": {"L2": method}}',
        f"table = dc.study(**plan, sigma=np.linspace{curves.LEVELS}, assumed=keys)",
    )
    script.plot("key-noise", 'dc.plots.lines(table, "sigma", "psnr", by="assumed")')


def _grid(script: Script) -> None:
    settings, images = state.settings(), grid.images()
    codes = {
        name: script.image(settings | {"image": name}, f"{name}.tiff")
        if name in grid.SAMPLES
        else image_file(script, image, f"image-{number}.tiff")
        for number, (name, (_, image)) in enumerate(images.items(), start=1)
    }
    colour = np.empty((1, 1, 3))
    keys = {
        title: _code(script, secret_kernel(kind, colour), "key.npy")
        for kind, title in SECRETS.items()
    }
    script.add("images = {", *(f"    {name!r}: {code}," for name, code in codes.items()), "}")
    script.add("kernels = {", *(f"    {name!r}: {code}," for name, code in keys.items()), "}")
    script.add(
        f'methods = {{"L2": dc.methods.Tikhonov({settings["key_weight"]})}}',
        f'keys = {{"Right key": None, "Wrong key": {_code(script, shaped(WRONG_GAUSSIAN), "")}}}',
        f"noise = {settings['key_noise']}",
        "table = dc.study(images, kernels, methods=methods, sigma=noise, assumed=keys)",
        'print(table[["image", "kernel", "assumed", "psnr", "mse"]].to_string())',
        'right = table[table.assumed == "Right key"]',
    )
    script.plot("key-mse", 'dc.plots.heat_map(right, "kernel", "image", "mse")')
    script.plot("key-psnr", 'dc.plots.bars(right, "kernel", by="image")')
    script.plot("key-gap", 'dc.plots.bars(table, "kernel", by="assumed")')


def _known(script: Script) -> None:
    known = known_image(state.settings()["image"], locked().original)
    script.files["known.tiff"] = lambda: encode_image(known, "TIFF", 32)
    script.add('known = dc.load_image("known.tiff")')


def _attack(script: Script) -> None:
    settings = state.settings()
    if settings["attack"] == "phase":
        _phase(script)
        return
    _lock(script)
    if settings["attack"] == "box":
        _attempts(script, "A plain box", kernel_code({"side": settings["guess"]}, "box"))
    elif settings["attack"] == "blind":
        _attempts(script, "Key estimated blind", "dc.estimate_kernel(locked.degraded).kernel")
    else:
        _known(script)
        script.add(f"seen = dc.Experiment(known, secret, sigma={settings['key_noise']}).degraded")
        size = max(locked().kernel.shape[:2]) | 1
        _attempts(
            script, "Key from a known pair", f"dc.attacks.kernel_from_pair(known, seen, {size})"
        )


def _phase(script: Script) -> None:
    _known(script)
    script.needs("import secrets")
    script.add(
        f"image, key = {script.image()}, secrets.token_bytes(16)",
        "# Each is rounded to 8 bits, as in a PNG file.",
        "mine, theirs = ((255 * dc.lock(one, key)).round() / 255 for one in (image, known))",
        "opened = {",
        '    "Right key": dc.unlock(mine, key),',
        '    "Wrong key": dc.unlock(mine, b"guess"),',
        '    "Key from a known pair": dc.attacks.unlock_from_pair(mine, known, theirs),',
        "}",
        "for name, picture in opened.items():",
        '    print(f"{name}: {dc.metrics.psnr(image, picture):.2f} dB")',
    )
    script.plot("keys", 'dc.plots.strip({"Locked": mine, **opened})')


VIEWS = {"experiment": _experiment, "grid": _grid, "attack": _attack}


def write(script: Script) -> None:
    """Write the script for the view that is on show."""
    VIEWS[state.settings()["keys"]](script)
