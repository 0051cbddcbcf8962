"""The one style of plot: its axes, its curves and its marks."""

import html
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from plotly import graph_objects as go

from ..errors import DeblurError

# Mostly Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes differ as well.
COLOURS = ("#1f86c7", "#e69f00", "#009e73", "#cc79a7", "#9055f0", "#999999")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
GRID = "rgba(128,128,128,0.22)"
# A curve with fewer points than this shows each of them.
FEW_POINTS = 40
# A log axis that stays between these is numbered in full. Any other is all in powers of ten.
IN_FULL = 1e-3, 1e4
# Brightness has no unit but this.
WHITE = "white = 1"

Trace = dict[str, Any]
Marks = Mapping[str, float | None]


@dataclass(frozen=True)
class Axis:
    """An axis's label and scale, its ends if they are not to follow the data, and its unit."""

    title: str
    log: bool = False
    ends: tuple[float, float] | None = None
    unit: str = ""

    @property
    def label(self) -> str:
        """The title with the unit."""
        return f"{self.title} ({self.unit})" if self.unit else self.title


# The usual axis of each of the tables' columns.
AXES = {
    "strength": Axis("Strength", log=True),
    "residual": Axis("Residual ‖Kf − g‖", log=True, unit=WHITE),
    "normal_residual": Axis("Relative residual of the normal equations", log=True),
    "size": Axis("Size ‖Lf‖", log=True, unit=WHITE),
    "gcv": Axis("‖Kf − g‖² / (M − Σφ)²", log=True, unit=WHITE),
    "psnr": Axis("PSNR (dB)"),
    "degraded_psnr": Axis("PSNR before restoring (dB)"),
    "mse": Axis("MSE", unit=WHITE),
    "ssim": Axis("SSIM"),
    "sharpness": Axis("Sharpness", log=True, unit=WHITE),
    "step": Axis("Iteration"),
    "change": Axis("Relative change", log=True),
    "snr_db": Axis("SNR (dB)"),
    "sigma": Axis("Noise σ", unit=WHITE),
    "seconds": Axis("Time (s)"),
    "singular_value": Axis("Singular value s", log=True),
    "coefficient": Axis("Data |uᵀg|", log=True),
    "ratio": Axis("Inverse |uᵀg| / s", log=True),
    "distance": Axis("Distance along the line (px)"),
}


def axis_of(table: pd.DataFrame, column: str) -> Axis:
    """Return the axis for a column. A sweep knows what its strength is called."""
    if column == "strength" and (dial := table.attrs.get("dial")):
        return Axis(f"{dial['label']} {dial['symbol']}", log=True)
    return AXES.get(column) or Axis(str(column)[:1].upper() + str(column)[1:].replace("_", " "))


def check_table(table: object, *columns: str) -> None:
    """Refuse anything but a table that has these columns."""
    if not isinstance(table, pd.DataFrame):
        raise DeblurError(
            f"A plot takes a table, such as experiment.sweep(method), not {type(table).__name__}."
        )
    if missing := [name for name in columns if name not in table]:
        raise DeblurError(
            f"The table has no column {missing[0]!r}, only: {', '.join(map(str, table.columns))}. "
            "A column is absent if it needs the original, or does not apply to the method."
        )


def as_text(label: object) -> str:
    """Return a label that Plotly shows as it is, and reads as neither HTML nor LaTeX."""
    return html.escape(str(label), quote=False).replace("$", "&#36;")


def listed(values: Iterable[Any]) -> list[Any]:
    """Return plain values for a trace, with a gap for any that is not finite."""
    return [
        as_text(one) if isinstance(one, str) else float(one) if math.isfinite(one) else None
        for one in values
    ]


def curve(name: object, x: Iterable[Any], y: Iterable[Any], **more: Any) -> Trace:
    """Return a line. `figure` gives it its colour."""
    x = listed(x)
    mode = "lines+markers" if 2 < len(x) < FEW_POINTS else "lines"
    return {"type": "scatter", "name": as_text(name), "x": x, "y": listed(y), "mode": mode} | more


def figure(traces: Sequence[Trace], x: Axis, y: Axis, marks: Marks | None = None) -> go.Figure:
    """Return the traces on these axes, with a vertical line at each of the `marks`."""
    lines = {label: at for label, at in (marks or {}).items() if at is not None}
    shapes = [
        _vertical(label, at, COLOURS[(len(traces) + n) % 6], DASHES[(n + 1) % 6])
        for n, (label, at) in enumerate(lines.items())
    ]
    data = [_styled(trace, index, y.log) for index, trace in enumerate(traces)]
    more = {"shapes": shapes, "showlegend": len(data) + len(shapes) > 1}
    across, up = ([value for trace in data for value in trace[side]] for side in "xy")
    axes = {"xaxis": _axis(x, [*across, *lines.values()]), "yaxis": _axis(y, up)}
    return go.Figure({"data": data, "layout": layout() | more | axes})


def layout() -> dict[str, Any]:
    """Return what every figure's layout starts from."""
    return {
        # With no template of its own, a figure would take whichever another library has set.
        "template": {"layout": {"hoverdistance": 60}},
        "margin": {"l": 10, "r": 10, "t": 28, "b": 10},
        "font": {"size": 14},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    }


def _styled(trace: Trace, index: int, log: bool) -> Trace:
    colour = COLOURS[index % 6]
    if trace["type"] == "bar":
        return trace | {
            "marker": {"color": colour, "pattern": {"shape": ("", "/", ".", "x")[index % 4]}}
        }
    if trace["type"] != "scatter":
        return trace
    if log:
        # Plotly would draw a line plunging to a zero.
        trace = trace | {"y": [value or None for value in trace["y"]]}
    if trace["mode"] == "markers":
        return trace | {"marker": {"color": colour, "size": 12, "symbol": "square"}}
    return trace | {
        "line": {"color": colour, "dash": DASHES[(index + index // 6) % 6], "width": 2.5}
    }


def _vertical(label: str, at: float, colour: str, dash: str) -> dict[str, Any]:
    place = {"x0": float(at), "x1": float(at), "yref": "paper", "y0": 0, "y1": 1}
    style = {"color": colour, "dash": dash, "width": 2}
    return {"type": "line", "name": as_text(label), "showlegend": True, "line": style, **place}


def _axis(spec: Axis, values: Sequence[Any]) -> dict[str, Any]:
    found = {"title": {"text": as_text(spec.label), "standoff": 6}, "automargin": True}
    found |= {"gridcolor": GRID, "zerolinecolor": GRID, "exponentformat": "power"}
    if spec.ends:
        found["range"] = [math.log10(end) if spec.log else float(end) for end in spec.ends]
    if not spec.log:
        return found
    sizes = [one for one in spec.ends or values if isinstance(one, int | float) and one > 0]
    if all(IN_FULL[0] <= size <= IN_FULL[1] for size in sizes):
        found["tickformat"] = ".4~r"
    return found | {"type": "log", "nticks": 6, "minorloglabels": "complete"}
