"""A view of the lab as a short Python script, which prints its figures and draws its plots."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import partial

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.files import encode_image, encode_kernel

from .. import samples
from ..offered import OFFERS
from ..visit import state
from ..visit.settings import Settings
from ..widgets.download import download_button
from ..widgets.text import explained
from . import current, sources
from .experiment import KERNEL_CALLS, arguments, fitted, method_for, working_image

# The kinds of kernel that have no formula.
FROM_FILES = "key", "upload", "found"


@dataclass
class Script:
    """A script as it is written: its imports, its lines, and the files that it reads."""

    imports: dict[str, None] = field(default_factory=lambda: {"import deblur_core as dc": None})
    lines: list[str] = field(default_factory=list)
    files: dict[str, Callable[[], bytes]] = field(default_factory=dict)
    # Whether its `experiment` has an original.
    is_scored: bool = True

    def __str__(self) -> str:
        return "\n".join(
            [*sorted(self.imports, key=lambda line: line.startswith("from")), "", *self.lines, ""]
        )

    def add(self, *lines: str) -> None:
        """Add lines of code."""
        self.lines += lines

    def needs(self, line: str) -> None:
        """Add an import."""
        self.imports[line] = None

    def plot(self, name: str, figure: str) -> None:
        """Add the code that saves a figure as a page, and opens that."""
        self.add(f"figure = {figure}", f'figure.write_html("{name}.html", auto_open=True)')

    def image(self, settings: Settings | None = None, file: str = "original.tiff") -> str:
        """Return the code for the lab's image, or for the sample that other `settings` name."""
        if settings is None:
            settings, image = state.settings(), current.source().image
        else:
            image = working_image(samples.load(settings["image"]), settings)
        if settings["image"] in samples.SHARP:
            sample, code = samples.load(settings["image"]), f"samples.load({settings['image']!r})"
            if not settings["stretch"] and image.shape[:2] == sample.shape[:2]:
                self.needs("from deblur_app import samples")
                return code if image.ndim == sample.ndim else f"dc.maps.grey({code})"
        self.files[file] = partial(encode_image, image, "TIFF", 32)
        return f'dc.load_image("{file}")'

    def kernel_file(self, kernel: Array, file: str = "kernel.npy") -> str:
        """Return the code for a kernel that has no formula."""
        self.files[file] = partial(encode_kernel, kernel, ".npy")
        return f'dc.load_kernel("{file}")'

    def experiment(
        self, settings: Settings | None = None, kernel: str = "", changes: Settings | None = None
    ) -> None:
        """Add `image`, `kernel` and `experiment`: the lab's own, or those that `settings` stage."""
        if sources.is_given() and not (settings or kernel or changes):
            self._already_blurred()
            return
        self.add(f"image = {self.image(settings)}")
        settings = (settings or state.settings()) | (changes or {})
        if not kernel and settings["kernel"] in FROM_FILES:
            kernel = self.kernel_file(current.kernel())
        self.add(f"kernel = {kernel or kernel_code(settings)}")
        self.add(f"experiment = {experiment_code(settings)}")

    def _already_blurred(self) -> None:
        """Add `kernel`, and the `experiment` on the image that came blurred."""
        settings, exercise = state.settings(), sources.exercise()
        images = {"degraded": sources.blurred(), "original": sources.original()}
        for name, source in images.items():
            if source:
                self.add(f"{name} = {self._source(source, f'{name}.tiff')}")
        if settings["kernel"] in FROM_FILES:
            self.add(f"kernel = {self.kernel_file(current.assumed(exercise))}")
        else:
            self.add(f"kernel = {kernel_code(settings)}")
        self.is_scored = bool(images["original"])
        more = ", original, allow_shift=True" * self.is_scored
        more += f", boundary={exercise.boundary!r}" * (exercise.boundary != "auto")
        self.add(f"experiment = dc.Experiment.from_degraded(degraded, kernel{more})")

    def _source(self, source: sources.Source, file: str) -> str:
        if not sources.own_blurred() and source.image is samples.load(source.name):
            self.needs("from deblur_app import samples")
            return f"samples.load({source.name!r})"
        self.files[file] = partial(encode_image, source.image, "TIFF", 32)
        return f'dc.load_image("{file}")'

    def restoration(self) -> None:
        """Add the lab's `experiment`, and its `result` by the method as it is set."""
        self.experiment()
        method = fitted(method_for(state.settings()), current.experiment().shape)
        self.add(f"result = experiment.restore({self.code_for(method)})")
        if self.is_scored:
            self.add(
                'print(f"Degraded: {experiment.psnr:.2f} dB. Restored: {result.psnr:.2f} dB.")'
            )
        self.add("print(result.method, *result.notes)")

    def code_for(self, method: dc.methods.Method, name: str | None = None) -> str:
        """Return the code for a method, which is the one of this `name` with other numbers."""
        offer = OFFERS.get(name or state.settings()["method"])
        if not (offer and offer.origin):
            return method_code(method)
        module, expression = offer.origin
        self.needs(f"import {module}")
        self.needs("from dataclasses import replace")
        dials = (f", {dial.field}={getattr(method, dial.field)!r}" for dial in method.dials((1, 1)))
        return f"replace({module}.{expression}{''.join(dials)})"

    def contest(self, methods: Mapping[str, str], name: str = "comparison") -> None:
        """Add `results` by title, each one's metrics, and a strip of them."""
        self.add(
            "methods = {", *(f"    {title!r}: {code}," for title, code in methods.items()), "}"
        )
        self.add("results = {name: experiment.restore(method) for name, method in methods.items()}")
        if self.is_scored:
            self._scores()
        else:
            self.add(
                "for name, result in results.items():",
                "    sharp = dc.metrics.sharpness(result.image)",
                '    print(f"{name}: sharpness {sharp:.3g} by {result.method}")',
            )
        self.plot(name, 'dc.plots.strip({"Degraded": experiment.degraded, **results})')

    def _scores(self) -> None:
        self.add(
            'print(f"Degraded: {experiment.psnr:.2f} dB")',
            "for name, result in results.items():",
            "    ssim, sharp = experiment.ssim(result.image), dc.metrics.sharpness(result.image)",
            "    edges = dc.metrics.edge_preservation(*experiment.aligned(result.image))",
            '    print(f"{name}: {result.psnr:.2f} dB by {result.method}")',
            '    print(f"  MSE {result.mse:.3g}, SSIM {ssim:.3f}, sharpness {sharp:.3g}", end="")',
            '    print(f", edge preservation {edges:.3f}")',
        )


def kernel_code(settings: Settings, kind: str | None = None, free: str = "") -> str:
    """Return the code for a kernel that has a formula. The setting `free` stays a variable."""
    kind = kind or settings["kernel"]
    if kind == "composed":
        parts = (kernel_code(settings, one, free) for one in ("motion", "gaussian"))
        return f"dc.kernels.compose({', '.join(parts)})"
    function, *names = KERNEL_CALLS[kind]
    values = (name if name == free else repr(settings[name]) for name in names)
    return f"dc.kernels.{function}({', '.join(values)})"


def experiment_code(
    settings: Settings, image: str = "image", kernel: str = "kernel", **free: str
) -> str:
    """Return the code for an experiment, without the arguments that have their default values."""
    usual = {"seed": 0, "noise": "gaussian", "known_noise": True}
    given = {name: repr(one) for name, one in arguments(settings).items() if usual.get(name) != one}
    listed = ", ".join(f"{name}={value}" for name, value in (given | free).items())
    assumed = (
        "" if settings["assumed"] == "same" else f".assuming(boundary={settings['assumed']!r})"
    )
    return f"dc.Experiment({image}, {kernel}, {listed}){assumed}"


def method_code(method: dc.methods.Method) -> str:
    """Return the code for one of the core's methods: its strength, and whatever else is unusual."""
    given = [
        f"{one.name}={getattr(method, one.name)!r}"
        for place, one in enumerate(fields(method))
        if place == 0 or getattr(method, one.name) != one.default
    ]
    return f"dc.methods.{type(method).__name__}({', '.join(given)})"


def button(write: Callable[[Script], object]) -> None:
    """Draw the button that shows the script which `write` makes."""
    if st.button("Copy as Python", key="python", icon=":material/code:"):
        _show(write)


@st.dialog("This view as a Python script", width="large")
def _show(write: Callable[[Script], object]) -> None:
    script = Script()
    with explained():
        write(script)
        st.code(str(script), wrap_lines=True)
        with st.container(horizontal=True):
            for name, make in script.files.items():
                download_button(name, name, name, make)
        if script.files:
            st.caption("Save these files in the folder where you run the script.")
