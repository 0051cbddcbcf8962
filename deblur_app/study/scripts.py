"""A study as a script, and as the notebook that makes its saved files again."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.files import encode_image

from .. import samples
from ..lab.script import Script, kernel_code
from ..visit.settings import DEFAULTS
from .plan import Part, Plan

INTRODUCTION = """# A study of deblurring

Run this in the folder that it came in, with Deblur Lab installed. It makes every run again, and
then the figures and tables."""


def image_file(script: Script, image: Array, file: str) -> str:
    """Return the code for an image that goes with the script, in floats so that it is exact."""
    script.files[file] = partial(encode_image, image, "TIFF", 32)
    return f'dc.load_image("{file}")'


def image_code(script: Script, part: Part, file: str) -> str:
    """Return the code for an image: a sample by its name if it is unchanged, or else its file."""
    name = part.settings["image"]
    if part.uploads or samples.load(name).shape != part.value.shape:
        return image_file(script, part.value, f"{file}.tiff")
    script.needs("from deblur_app import samples")
    return f'samples.load("{name}")'


def dictionary(name: str, codes: Mapping[str, str]) -> str:
    """Return the code that assigns a dictionary."""
    return "\n".join([f"{name} = {{", *(f"    {key!r}: {one}," for key, one in codes.items()), "}"])


def _kernel_code(script: Script, part: Part, number: int) -> str:
    if part.settings["kernel"] in ("key", "upload"):
        return script.kernel_file(part.value, f"kernel-{number}.npy")
    return kernel_code(DEFAULTS | part.settings)


def _setting_up(script: Script, plan: Plan) -> None:
    study = plan.study
    images = {
        name: image_code(script, part, f"image-{number}")
        for number, (name, part) in enumerate(plan.images.items(), start=1)
    }
    kernels = {
        name: _kernel_code(script, part, number)
        for number, (name, part) in enumerate(plan.kernels.items(), start=1)
    }
    methods = {
        name: script.code_for(part.value, part.settings["method"])
        for name, part in plan.methods.items()
    }
    given = {study.noise: study.levels, "seeds": study.seeds, "boundary": study.boundary}
    script.add(
        *map(dictionary, ("images", "kernels", "methods"), (images, kernels, methods)),
        "table = dc.study(\n    images,\n    kernels,\n    methods=methods,",
        *(f"    {name}={value!r}," for name, value in given.items()),
        f"    known_noise={study.known_noise},\n)",
    )


def _writing_up(plan: Plan, view: dict[str, Any]) -> str:
    given = "".join(
        f"    {name}={one!r},\n" for name, one in (view | {"settings": plan.sizes}).items()
    )
    return f"handout = dc.handout.of_study(\n    table,\n{given})"


def write(plan: Plan, view: dict[str, Any], script: Script) -> None:
    """Write the script that runs a study and saves it. `view` has `of_study`'s arguments."""
    _setting_up(script, plan)
    script.add('print(table[["image", "kernel", "method", "psnr"]].to_string())')
    script.add(_writing_up(plan, view), 'handout.save("study-figures.zip")')


def notebook_files(plan: Plan, view: dict[str, Any]) -> dict[str, bytes]:
    """Return a study's notebook and the files that it reads, by name."""
    script, cell = Script(), dc.handout.Cell
    _setting_up(script, plan)
    cells = [
        cell("markdown", INTRODUCTION),
        cell("code", str(script)),
        cell("markdown", "The figures and tables."),
        cell("code", f"{_writing_up(plan, view)}\nhandout"),
        cell("code", 'handout.save("study-figures.zip")'),
    ]
    return with_inputs(dc.handout.notebook(cells), script)


def with_inputs(notebook: bytes, script: Script) -> dict[str, bytes]:
    """Return a notebook with the files that its script reads, by name."""
    return {"study.ipynb": notebook} | {name: make() for name, make in script.files.items()}
