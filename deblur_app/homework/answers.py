"""Between a puzzle with its answer, and the bench with its settings."""

from dataclasses import asdict

from deblur_core.homework import Answer, Blur, Puzzle
from deblur_core.methods import REGISTRY

from ..lab.unknown import bench
from ..lab.unknown.exercise import BY_SLIDERS, Exercise
from ..visit import address, state
from ..visit.cache import digest
from ..visit.fields import Number
from ..visit.links import to_link
from ..visit.settings import DEFAULTS, FIELDS, Settings

# Every puzzle starts from the same small blur and a cautious weight, so the start tells nothing.
START = {name: DEFAULTS[name] for name in bench.ANSWER}
START |= {"length": 5, "angle": 0, "sigma": 0.5, "radius": 1.5, "side": 3, "tikhonov.weight": 0.05}


def exercise(puzzle: Puzzle, methods: tuple[str, ...]) -> Exercise:
    """Return a puzzle as the bench takes it. It has no original, so nothing is scored."""
    return Exercise(
        ("puzzle", digest(puzzle.samples)),
        puzzle.degraded,
        boundary=puzzle.boundary,
        sigma=puzzle.sigma,
        kinds=(puzzle.kind,) if puzzle.kind else BY_SLIDERS,
        methods=methods,
        kernel=puzzle.blur.kernel if puzzle.blur else None,
    )


def allowed(settings: Settings, puzzle: Puzzle, methods: tuple[str, ...]) -> Settings:
    """Return the kind of kernel and the method that are set, or else the first that are allowed."""
    offers = {"kernel": (puzzle.kind,) if puzzle.kind else BY_SLIDERS, "method": methods}
    return {
        name: settings[name] if settings[name] in some else some[0] for name, some in offers.items()
    }


def blur(puzzle: Puzzle) -> Blur:
    """Return the blur that is told, or else the one on the sliders."""
    return puzzle.blur or Blur.of(state.settings()["kernel"], state.settings())


def settings_of(answer: Answer) -> Settings:
    """Return the settings that show an answer."""
    assert answer.blur and answer.method
    name = next(name for name, kind in REGISTRY.items() if type(answer.method) is kind)
    fields = {f"{name}.{field}": value for field, value in asdict(answer.method).items()}
    for key, value in fields.items():
        # A value that the slider refused would leave another puzzle's in its place.
        if isinstance(slider := FIELDS[key], Number):
            fields[key] = min(max(value, slider.low), slider.high)
    return START | {"kernel": answer.blur.kind, "method": name} | answer.blur.numbers | fields


def put(changes: Settings) -> None:
    """Set the bench. On arriving, that is no new step of history, which Back could never pass."""
    visit = state.visit()
    if visit.settings | changes != visit.settings:
        has_arrived = not visit.has_moved_on and visit.link == to_link(visit.settings)
        (address.complete if has_arrived else state.change)(changes)


def known(puzzle: Puzzle) -> str:
    """Return what a student is told of a puzzle."""
    kinds = {"gaussian": "a Gaussian", "disk": "a disk", "box": "a box", "motion": "a motion"}
    kind = kinds.get(puzzle.kind or "", "a motion and then a Gaussian")
    told = f"The blur is {kind if puzzle.kind else 'of an unknown kind'}."
    if puzzle.blur:
        told = f"The blur is given: {puzzle.blur}."
    if puzzle.sigma is not None:
        told += f" The noise has σ = {puzzle.sigma:g}."
    return told + " The scene goes on past the frame." * (puzzle.boundary == "open")
