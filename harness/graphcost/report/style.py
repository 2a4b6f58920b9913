"""What all figures share. Nothing here touches matplotlib's global state."""

import io
import warnings
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FixedLocator, FuncFormatter, LogLocator, NullLocator
from PIL import Image

from graphcost.errors import unknown_name

# Okabe and Ito's colours, which stay apart under colour blindness; markers do so without colour.
COLOURS = ("#000000", "#E69F00", "#56B4E9", "#009E73", "#0072B2", "#D55E00", "#CC79A7", "#777777")
MARKERS = "os^Dv<>P"
BOUND_LINE: dict[str, Any] = {"linestyle": (0, (4, 3)), "linewidth": 1.1}
DPI = 100
FORMATS = ("png", "svg", "pdf")
UNIT_LABELS = {
    "steps": "steps",
    "cells": "space (cells)",
    "bytes": "space (bytes)",
    "heap bytes": "heap (bytes)",
    "seconds": "time per call (seconds)",
}


def new_figure(width: float, height: float, title: str, subtitle: str = "") -> Figure:
    figure = Figure(figsize=(width, height), dpi=DPI)
    for text, drop, options in (
        (title, 0.15, {"weight": "bold", "size": 16}),
        (subtitle, 0.5, {"size": 12}),
    ):
        figure.text(0.25 / width, 1 - drop / height, text, va="top", parse_math=False, **options)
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


def _short(value: float, _position: object = None) -> str:
    return (
        f"{value:g}"
        if 1e-4 <= value < 1e5
        else f"{value:.3g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    )


def _tick_log_axis(axis: Axis, low: float, high: float, base: int) -> None:
    if base == 10 and high < 300 * low:
        ticks = LogLocator(10, (1, 2, 5) if high < 40 * low else (1, 3)).tick_values(low, high)
        axis.set_major_locator(FixedLocator([tick for tick in ticks if low <= tick <= high]))
    else:
        axis.set_major_locator(LogLocator(base, numticks=7))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_short))


def finish_axes(axes: Axes, title: str, x_label: str, y_label: str, unit: str = "") -> None:
    """Make both axes logarithmic, over at least a decade so that noise cannot look like growth."""
    axes.set_xscale("log", base=2)
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    margin = max(10 * low / high, 1) ** 0.5
    axes.set_ylim(low / margin, high * margin)
    _tick_log_axis(axes.xaxis, *axes.get_xlim(), base=2)
    _tick_log_axis(axes.yaxis, *axes.get_ylim(), base=10)
    if unit == "seconds":
        axes.yaxis.set_major_formatter(EngFormatter("s"))
    axes.set_title(title, loc="left", size=13, y=1.01, parse_math=False)
    axes.set_xlabel(x_label, size=12, parse_math=False)
    axes.set_ylabel(y_label, size=12, parse_math=False)
    axes.tick_params(labelsize=11)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)


def png(figure: Figure) -> bytes:
    """With a palette, which makes the file a third of the size."""
    canvas = FigureCanvasAgg(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        data, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    image = Image.frombytes("RGBA", size, data).convert("RGB")
    if not any(axes.images for axes in figure.axes):  # a colour scale needs all its colours
        image = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()


def rendered(figure: Figure, path: Path) -> bytes:
    """In the format that the file's name asks for."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise unknown_name("kind of figure", path.suffix, (f".{name}" for name in FORMATS))
    if kind == "png":
        return png(figure)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind)
    return buffer.getvalue()
