"""Each of the Workshop's experiments as a script."""

from deblur_core import DeblurError

from ...visit import state
from ...visit.settings import DEFAULTS, RULES
from ..script import Script, method_code
from . import guessing, learned, mistaken, row, turning


def _mistaken(script: Script) -> None:
    settings = state.settings()
    script.add(f"points = {mistaken.in_pixels(settings['stroke'])}")
    script.experiment(kernel="dc.kernels.path(points)", changes=mistaken.BOUNDARY)
    wrong = f"experiment.assuming(dc.kernels.path(points, turn, {1 + settings['scale'] / 100}))"
    script.needs("import pandas as pd")
    script.add(
        f"right = experiment.restore({method_code(mistaken.METHOD)})",
        f"turns = {sorted({*mistaken.TURNS, settings['turn']})}",
        f"wrong = {{turn: {wrong}.restore(right.method) for turn in turns}}",
        'print(f"Degraded: {experiment.psnr:.2f} dB. Right kernel: {right.psnr:.2f} dB.")',
        f'print(f"Wrong kernel: {{wrong[{settings["turn"]}].psnr:.2f}} dB")',
        'table = pd.DataFrame({"turn": turns, "psnr": [one.psnr for one in wrong.values()]})',
        f"across = dc.plots.Axis({mistaken.ACROSS.title!r})",
        'levels = {"Doing nothing": experiment.psnr}',
    )
    script.plot(
        "angle-error", 'dc.plots.lines(table, "turn", "psnr", across=across, levels=levels)'
    )


def _row(script: Script) -> None:
    settings = state.settings()
    at, terms = row.chosen_row(row.current_rows()[1]), settings["terms"]
    script.add(
        f"rows = dc.demos.Rows({script.image()}, {settings['row_width']}, {settings['row_noise']})",
        'print(f"Blurred: {dc.metrics.psnr(rows.truth, rows.data):.2f} dB")',
        f'print(f"Rebuilt: {{dc.metrics.psnr(rows.truth, rows.solution({terms})):.2f}} dB")',
        f"pixels, terms = rows.by_pixel({at}, {terms}), rows.by_term({at})",
        'brightness = dc.plots.Axis("Brightness (white = 1)")',
        'size = dc.plots.Axis("Size", log=True)',
    )
    script.plot(
        "row-solution", 'dc.plots.lines(pixels, "pixel", pixels.columns[1:], up=brightness)'
    )
    script.plot("row-terms", 'dc.plots.lines(terms, "term", terms.columns[1:], up=size)')


def _guessing(script: Script) -> None:
    if not guessing.is_revealed():
        raise DeblurError("The script would give the answer away. Make your guess first.")
    script.experiment(DEFAULTS | guessing.puzzle(state.settings()["puzzle"]))
    strengths: dict[str, float | str] = {"Best possible": "best", "You": guessing.weight()}
    strengths |= {title: rule for rule, title in RULES.items()}
    script.contest(
        {title: method_code(guessing.METHOD.at(one)) for title, one in strengths.items()}
    )


def _learned(script: Script) -> None:
    script.experiment(DEFAULTS | learned.CASES[state.settings()["case"]].settings)
    script.contest({title: method_code(method) for title, method in learned.usable().items()})


def _turning(script: Script) -> None:
    images = zip(turning.TITLES, ("degraded", "by_centre", "by_place"), strict=True)
    script.add(
        f"image = {script.image(DEFAULTS | {'image': turning.SAMPLE})}",
        f"turn = dc.demos.Turn(image, {state.settings()['roll']})",
        "pictures = {",
        *(f"    {title!r}: turn.{name}," for title, name in images),
        "}",
        "for name, picture in pictures.items():",
        '    print(f"{name}: {dc.metrics.psnr(image, picture):.2f} dB")',
    )
    script.plot("turn", "dc.plots.strip(pictures)")


VIEWS = {
    "mistaken": _mistaken,
    "row": _row,
    "guessing": _guessing,
    "learned": _learned,
    "turning": _turning,
}


def write(script: Script) -> None:
    """Write the script for the experiment that is on show."""
    VIEWS[state.settings()["workshop"]](script)
