"""Each view of Compare as a script."""

from dataclasses import replace

from ...visit import state
from ...visit.settings import CONTESTANTS
from .. import current
from ..experiment import method_for
from ..script import Script, method_code
from . import profile, restorations, solvers


def _contest(script: Script, names: tuple[str, ...] | None = None) -> None:
    settings = state.settings()
    script.contest(
        {
            CONTESTANTS[name]: script.code_for(current.contestant(method_for(settings, name)), name)
            for name in names or settings["contestants"]
        }
    )


def _difference(script: Script) -> None:
    names = state.settings()["first"], state.settings()["second"]
    _contest(script, names)
    first, second = (f"results[{CONTESTANTS[name]!r}].image" for name in names)
    script.add(f"gap = {first} - {second}", 'print(f"They differ by up to {abs(gap).max():.3g}")')
    script.plot("difference", 'dc.plots.strip({"Difference": 0.5 + gap / (6 * gap.std() or 1)})')


def _strengths(script: Script) -> None:
    varied = restorations.four_strengths(current.experiment())
    script.contest({title: script.code_for(method) for title, method in varied.items()})


def _profile(script: Script) -> None:
    _contest(script)
    start, end = profile.line()
    original = '{"Original": experiment.original} | ' * script.is_scored
    script.needs("import pandas as pd")
    script.add(
        f"images = {original}{{n: r.image for n, r in results.items()}}",
        "table = pd.DataFrame()",
        'for name, one in (images | {"Degraded": experiment.degraded}).items():',
        f'    table["distance"], table[name] = dc.maps.profile(one, {start}, {end})',
        'up = dc.plots.Axis("Brightness (white = 1)")',
    )
    script.plot("edge-profile", 'dc.plots.lines(table, "distance", table.columns[1:], up=up)')


def _laplacian(script: Script) -> None:
    _contest(script)
    scale = 2 * restorations.LAPLACIAN_REACH
    script.add(
        f"bends = {{n: 0.5 + dc.maps.laplacian(r.image) / {scale} for n, r in results.items()}}"
    )
    script.plot("laplacians", "dc.plots.strip(bends)")


def _solvers(script: Script) -> None:
    method = solvers.minimiser(current.experiment())
    runs = {
        title: method_code(replace(method, solver=name)) for name, title in solvers.SOLVERS.items()
    }
    script.contest(runs)
    script.needs("import pandas as pd")
    script.add(
        "table = pd.concat(experiment.iterations(m).assign(solver=n) for n, m in methods.items())"
    )
    script.plot("solver-residuals", 'dc.plots.lines(table, "step", "normal_residual", by="solver")')


VIEWS = {
    "table": _contest,
    "difference": _difference,
    "strengths": _strengths,
    "profile": _profile,
    "laplacian": _laplacian,
    "solvers": _solvers,
}


def write(script: Script) -> None:
    """Write the script for the view that is on show."""
    script.experiment()
    VIEWS[state.settings()["compare"]](script)
