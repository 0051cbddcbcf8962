"""One of `dc.plots`' figures, drawn for print: what differs in colour also differs in form."""

import itertools
import math
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from plotly import graph_objects as go

from ..plots.figure import COLOURS
from . import plotted
from .paper import CM, LEADING, MARGIN, SMALL_TYPE, TYPE, Sheet, length, wrapped
from .plotted import text
from .things import COLUMN_CM, PAGE_CM

# Each curve takes the next of these, as lengths of ink and of gap. Past the last, markers differ.
DASHES = ((), (4, 1.6), (1, 1.3), (4, 1.3, 1, 1.3), (8, 2), (4, 1.3, 1, 1.3, 1, 1.3))
MARKERS = "os^Dv<>PX*"
HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "++++", "oo", "||||", "**")
# The plot with its axes is this share of the width high, and no higher than `MOST_HEIGHT`.
SHAPE = 0.68
MOST_HEIGHT = 8 * CM
# What the upright axis's title and numbers take of the width.
AXIS_ROOM = 1.4 * CM
# A category's name is broken into lines of this length.
NAME_ROOM = 2.4 * CM
# What a legend's sample and the gaps round it take.
SAMPLE_ROOM = 4.4 * SMALL_TYPE
# A heat map's cell has room for "25.31", and a bar for its hatching.
LEAST_CELL = 0.85 * CM
LEAST_BAR = 0.15 * CM
# Names that do not fit side by side are turned by this many degrees.
SLANT = 45
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw(plot: go.Figure, caption: str, width_cm: float | None) -> Sheet:
    """Return the plot under its legend and over its caption."""
    kind, layout, marks = plotted.kind(plot), plot.layout, plotted.marks(plot)
    names = [] if kind == "scatter" else list(dict.fromkeys(x for one in plot.data for x in one.x))
    rows = [_name(one) for one in plot.data[0].y] if kind == "heatmap" else []
    left = AXIS_ROOM
    if rows:
        left = 2 * TYPE + max(length(line, SMALL_TYPE) for row in rows for line in row)
    needed = left + len(names) * (LEAST_CELL if rows else LEAST_BAR * (len(plot.data) + 1))
    width = CM * (width_cm or (COLUMN_CM if needed <= COLUMN_CM * CM else PAGE_CM))
    slot = (width - left) / max(len(names), 1)
    labels, slant, foot = _categories(names, slot)

    height = min(SHAPE * width, MOST_HEIGHT) + foot
    if rows:
        line = SMALL_TYPE * LEADING
        height = len(rows) * line * (1 + max(1, *map(len, rows))) + foot + 5 * TYPE
    entries = [*plot.data, *marks] if layout.showlegend is not False and not rows else []
    legend, columns, head = _legend([text(one.name) for one in entries], width - 2 * MARGIN)
    heading = text(layout.legend.title.text) if legend else ""
    head += TYPE * LEADING * bool(heading)

    sheet = Sheet(width, head + height, caption)
    sheet.figure.set_layout_engine("constrained", rect=sheet.box(0, head, width, height))
    axes = sheet.figure.add_subplot()
    if rows:
        _heat_map(axes, plot.data[0], slot)
        axes.set_yticks(range(len(rows)), ["\n".join(row) for row in rows])
    else:
        samples = _curves(axes, plot) if kind == "scatter" else _bars(axes, plot, names)
        samples += [_mark(axes, mark, index) for index, mark in enumerate(marks)]
        axes.grid(axis="y" if names else "both", color="0.88", linewidth=0.4)
        axes.set_axisbelow(True)
        _scale(axes, "y", plot, round(height / CM))
        if kind == "scatter":
            _scale(axes, "x", plot, round(width / CM / 1.6))
        if legend:
            spacing: Any = {"handlelength": 2.8, "handletextpad": 0.5, "columnspacing": 1}
            place: Any = {"loc": "upper center", "borderaxespad": 0, "labelspacing": 0.3}
            place["title"] = heading or None
            sheet.figure.legend(samples, legend, ncols=columns, frameon=False, **spacing, **place)
    if names:
        turned: Any = {"rotation": slant, "ha": "right", "rotation_mode": "anchor"} if slant else {}
        axes.set_xticks(range(len(names)), labels, **turned)
    axes.set_xlabel("\n".join(wrapped(text(layout.xaxis.title.text), width - left, TYPE)))
    axes.set_ylabel(
        "\n".join(wrapped(text(layout.yaxis.title.text), height - foot - 3 * TYPE, TYPE))
    )
    return sheet


def _name(label: object) -> list[str]:
    return wrapped(text(label), NAME_ROOM, SMALL_TYPE)


def _categories(names: list[Any], slot: float) -> tuple[list[str], int, float]:
    """Return the labels along the foot, their angle, and the height that they add."""
    words = [word for name in names for word in text(name).split()]
    if slot > NAME_ROOM or all(length(word, SMALL_TYPE) < slot - MARGIN for word in words):
        labels = [wrapped(text(name), slot - MARGIN, SMALL_TYPE) for name in names]
        lines = max([1, *map(len, labels)])
        return ["\n".join(one) for one in labels], 0, (lines - 1) * SMALL_TYPE * LEADING
    labels = [_name(name) for name in names]
    longest = max(length(line, SMALL_TYPE) for label in labels for line in label)
    thickest = max(map(len, labels)) * SMALL_TYPE * LEADING
    angle = SLANT if thickest < slot * math.sin(math.radians(SLANT)) else 90
    return ["\n".join(one) for one in labels], angle, longest * math.sin(math.radians(angle))


def _legend(names: list[str], width: float) -> tuple[list[str], int, float]:
    """Return the legend's labels, as many columns as fit, and its height."""
    if not names:
        return [], 0, 0
    labels = [wrapped(name, width - SAMPLE_ROOM, SMALL_TYPE) or [""] for name in names]
    widths = [SAMPLE_ROOM + max(length(line, SMALL_TYPE) for line in one) for one in labels]
    for count in range(len(names), 0, -1):
        columns = np.array_split(np.arange(len(names)), count)
        if sum(max(widths[at] for at in column) for column in columns) <= width:
            break
    lines = max(sum(len(labels[at]) + 0.2 for at in column) for column in columns)
    return ["\n".join(one) for one in labels], count, lines * SMALL_TYPE * LEADING + MARGIN


def _colour(given: object, index: int) -> str:
    return given if isinstance(given, str) and given[:1] == "#" else COLOURS[index % len(COLOURS)]


def _curves(axes: Axes, plot: go.Figure) -> list[Any]:
    samples, curves, points = [], itertools.count(), itertools.cycle("sDo^")
    for index, trace in enumerate(plot.data):
        x, y = np.array(trace.x, float), np.array(trace.y, float)
        style: dict[str, Any] = {"color": _colour(trace.line.color or trace.marker.color, index)}
        if trace.mode == "markers":
            style |= {"linestyle": "", "marker": next(points), "markersize": 5.5, "zorder": 3}
            style |= {"markeredgecolor": "black", "markeredgewidth": 0.5}
        else:
            turn = next(curves)
            style |= {"dashes": DASHES[turn % len(DASHES)], "linewidth": 1.3, "markersize": 3}
            if trace.mode != "lines" or len(x) == 1:
                style["marker"] = MARKERS[turn % len(MARKERS)]
            elif turn >= len(DASHES):
                style |= {"marker": MARKERS[turn % len(MARKERS)], "markevery": 0.1}
        samples += axes.plot(x, y, **style)
    return samples


def _mark(axes: Axes, mark: Any, index: int) -> Any:
    """Draw a thin vertical line, with a marker of its own at the top."""
    style = {
        "marker": "vDso^"[index % 5],
        "markevery": [1],
        "markersize": 4.5,
        "markerfacecolor": "white",
    }
    return axes.axvline(
        mark.x0, 0, 0.97, color=_colour(mark.line.color, index), linewidth=0.7, **style
    )


def _bars(axes: Axes, plot: go.Figure, names: list[Any]) -> list[Any]:
    samples, width = [], 0.8 / len(plot.data)
    for index, trace in enumerate(plot.data):
        places = [names.index(name) - 0.4 + (index + 0.5) * width for name in trace.x]
        spread = trace.error_y.array
        bars = axes.bar(
            places,
            np.array(trace.y, float),
            width,
            yerr=None if spread is None else np.array(spread, float),
            error_kw={"elinewidth": 0.7, "capsize": 1.2, "capthick": 0.7},
            color=_colour(trace.marker.color, index),
            hatch=HATCHES[index % len(HATCHES)],
            edgecolor="black",
            linewidth=0.4,
        )
        samples.append(bars)
    axes.set_xlim(-0.5, max(len(names), 1) - 0.5)
    return samples


def _heat_map(axes: Axes, trace: Any, slot: float) -> None:
    values = np.array(trace.z, float)
    shades = LinearSegmentedColormap.from_list("", [colour for _, colour in trace.colorscale])
    down, across = (np.arange(count + 1) - 0.5 for count in values.shape)
    axes.pcolormesh(across, down, values, cmap=shades, edgecolor="white", linewidth=0.5)
    axes.invert_yaxis()
    axes.set_title(text(trace.name), pad=3)
    how = (trace.texttemplate or "%{z:.3g}").removeprefix("%{z:").removesuffix("}")
    cells = {at: "–" if np.isnan(one) else format(one, how) for at, one in np.ndenumerate(values)}
    widest = max(length(cell, SMALL_TYPE) for cell in cells.values())
    size = SMALL_TYPE * min(1, (slot - MARGIN) / widest)
    for (row, column), cell in cells.items():
        axes.text(column, row, cell, size=size, ha="center", va="center")


def _scale(axes: Axes, side: str, plot: go.Figure, labels: int) -> None:
    """Give an axis the scale, the ends and the kind of numbers that it has on a page."""
    axis, spec = getattr(axes, f"{side}axis"), plot.layout[f"{side}axis"]
    values = np.array([value for trace in plot.data for value in trace[side]], float)
    is_log, is_count = spec.type == "log", np.array_equal(values, values.round())
    if is_log and axis.get_data_interval()[1] > 0:
        axes.set(**{f"{side}scale": "log"})
    if spec.range and spec.range[0] != spec.range[1]:
        axes.set(**{f"{side}lim": [10**end if is_log else end for end in spec.range]})
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() != "log" or high < 4 * low:
        ticks = ticker.MaxNLocator(labels, steps=[1, 2, 5, 10], integer=is_count).tick_values(
            low, high
        )
    else:
        steps = (1, 2, 5) if 3 * math.log10(high / low) < labels + 2 else (1,)
        ticks = ticker.LogLocator(subs=steps, numticks=labels + 2).tick_values(low, high)
    ticks = [tick for tick in ticks if low <= tick <= high]
    sizes = [abs(tick) for tick in ticks if tick]
    in_full = bool(spec.tickformat) if is_log else 1e-3 <= max(sizes, default=1) < 1e5
    axis.set_ticks(ticks, [_number(tick, in_full) for tick in ticks])
    axis.set_minor_formatter(ticker.NullFormatter())


def _number(value: float, in_full: bool) -> str:
    if in_full or not value:
        return np.format_float_positional(value, 8, fractional=False, trim="-").replace("-", "−")
    digits, exponent = f"{value:.5e}".split("e")
    power, digits = "10" + str(int(exponent)).translate(RAISED), digits.rstrip("0").rstrip(".")
    return power if digits == "1" else f"{digits.replace('-', '−')}×{power}"
