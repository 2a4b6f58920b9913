"""The look that all figures share. Nothing here touches matplotlib's global state."""

import functools
import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FixedLocator, FuncFormatter, LogLocator, NullLocator

from graphcost.claims.files import load_catalogue
from graphcost.readings import Timing
from graphcost.text import printable

# Okabe and Ito's colours, which stay apart under colour blindness; markers do so without colour.
COLOURS = ("#000000", "#E69F00", "#56B4E9", "#009E73", "#0072B2", "#D55E00", "#CC79A7", "#777777")
IMPL_COLOURS = tuple(COLOURS[at] for at in (4, 5, 1, 6, 3, 0, 2, 7))
OTHER_COLOURS = ("#882255", "#332288", "#999933", "#44AA99")  # Paul Tol's, which are as safe
MARKERS = "os^Dv<>P"
BOUND_LINE: dict[str, Any] = {"linestyle": (0, (4, 3)), "linewidth": 1.1}
DPI = 100
UNIT_LABELS = {
    "steps": "steps",
    "cells": "space (cells)",
    "bytes": "space (bytes)",
    "heap bytes": "heap (bytes)",
    "seconds": "time per call (seconds)",
}


def new_figure(width: float, height: float, title: str, subtitle: str = "") -> Figure:
    return entitled(Figure(figsize=(width, height), dpi=DPI), title, subtitle)


def entitled(figure: Figure, title: str, subtitle: str) -> Figure:
    width, height = figure.get_size_inches()
    for text, drop, weight, size in ((title, 0.15, "bold", 16), (subtitle, 0.5, "normal", 12)):
        room = 72 * (width - 0.4) / (0.6 * max(len(text), 1))  # the size at which it just fits
        look: dict[str, Any] = {"weight": weight, "size": max(min(size, room), 8), "va": "top"}
        figure.text(0.25 / width, 1 - drop / height, printable(text), parse_math=False, **look)
    return figure


def wiped(figure: Figure) -> Figure:
    """Without its titles and its data. Axes and their ticks take longer to make than to draw."""
    for text in [*figure.texts]:
        text.remove()
    for axes in figure.axes:
        for artist in (*axes.lines, *axes.collections, *axes.texts):
            artist.remove()
        axes.relim()
        axes.set_autoscale_on(True)
    return figure


def series_style(index: int) -> dict[str, Any]:
    """Hollow markers of shrinking size, so that lines which coincide can all be seen."""
    is_repeat = index >= len(COLOURS)
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[(index - is_repeat) % len(MARKERS)],
        "markersize": 9 - 0.6 * (index % len(MARKERS)),
        "markerfacecolor": "#bbbbbb" if is_repeat else "none",
        "linewidth": 1.5,
    }


@functools.cache
def _built_in_places() -> dict[str, int]:
    seen, places = Counter[str](), {}
    for name, each in load_catalogue().representations.items():
        places[name] = seen[each.interface.name]
        seen[each.interface.name] += 1
    return places


def impl_colours(impls: Iterable[str]) -> dict[str, str]:
    """A built-in representation keeps its colour whatever it is drawn beside."""
    known, names = _built_in_places(), [*impls]
    colours = {name: IMPL_COLOURS[known[name]] for name in names if name in known}
    others = (name for name in names if name not in known)
    return colours | dict(zip(others, itertools.cycle(OTHER_COLOURS), strict=False))


def darker(colour: str) -> tuple[float, float, float]:
    """For text, which the lighter colours would leave hard to read."""
    red, green, blue = to_rgb(colour)
    return 0.75 * red, 0.75 * green, 0.75 * blue


def density_style(index: int, count: int) -> dict[str, Any]:
    """From dark to light as graphs fill, in a scale that no representation's colour is from."""
    shade = colormaps["viridis"](0.85 * index / (count - 1)) if index < count else "#777777"
    return series_style(index) | {"color": shade}


def draw_spread(axes: Axes, timings: Sequence[Timing], colour: Any) -> None:
    v, low, high = zip(*sorted((t.v, t.low, t.high) for t in timings), strict=True)
    axes.fill_between(v, low, high, color=colour, alpha=0.25, linewidth=0)


def _short(value: float, _position: object = None) -> str:
    return (
        f"{value:g}"
        if 1e-4 <= value < 1e5
        else f"{value:.3g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    )


def _tick_log_axis(axis: Axis, low: float, high: float, base: int, most: int = 7) -> None:
    if base == 10 and high < 300 * low:
        ticks = LogLocator(10, (1, 2, 5) if high < 40 * low else (1, 3)).tick_values(low, high)
        axis.set_major_locator(FixedLocator([tick for tick in ticks if low <= tick <= high]))
    else:
        axis.set_major_locator(LogLocator(base, numticks=most))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_short))


def finish_axes(axes: Axes, title: str, x_label: str, y_label: str, unit: str = "") -> None:
    """Make both axes logarithmic, over at least a decade so that noise cannot look like growth."""
    wide, tall = axes.bbox.width / DPI, axes.bbox.height / DPI
    if is_new := axes.get_yscale() != "log":
        axes.set_xscale("log", base=2)
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(LogLocator(2))  # those of earlier data would decide the limits
    axes.yaxis.set_major_locator(LogLocator(10))
    axes.autoscale_view()
    low, high = axes.get_ylim()
    margin = max(10 * low / high, 1) ** 0.5
    axes.set_ylim(low / margin, high * margin)
    _tick_log_axis(axes.xaxis, *axes.get_xlim(), base=2, most=min(int(2 * wide), 7))
    _tick_log_axis(axes.yaxis, *axes.get_ylim(), base=10)
    if unit == "seconds":
        axes.yaxis.set_major_formatter(EngFormatter("s"))
    axes.set_title(printable(title), loc="left", size=13, y=1.01, parse_math=False)
    axes.set_xlabel(printable(x_label), size=12, parse_math=False)
    axes.set_ylabel(printable(y_label), size=12, parse_math=False)
    # With labels at fixed places, matplotlib need not measure the ticks.
    axes.xaxis.set_label_coords(0.5, -0.3 / tall)
    axes.yaxis.set_label_coords(-0.68 / wide, 0.5)
    if is_new:
        axes.tick_params(labelsize=11, bottom=False, left=False, pad=1)
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
