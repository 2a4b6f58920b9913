"""The figure of `compare`: each representation's totals, and the graph's place on the map."""

import functools
import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, LogLocator, NullLocator

from graphcost.claims.model import Duel
from graphcost.readings import MapCell
from graphcost.report import style
from graphcost.report.advice import PREDICTED, Compared, bytes_text, steps_text, time_text
from graphcost.report.comparisons import draw_duel, duel_key


def _draw_dots(
    names: Sequence[str], axes: Axes, label: str, unit: str, dots: Sequence[tuple[float, str]]
) -> None:
    """Dots, since a bar's length means nothing on a logarithmic axis."""
    for row, (value, text) in enumerate(dots):
        colour = style.impl_colours(names)[names[row]]
        face = "none" if text.startswith(PREDICTED) else colour
        axes.plot(value, row, "D" if row == 0 else "o", color=colour, mfc=face, ms=8)
        axes.annotate(text, (value, row), (9, 0), textcoords="offset points", va="center", size=10)
    low, high = min(dots)[0], max(dots)[0]
    span = max(high / low, 10)
    axes.set_xscale("log")
    axes.set_xlim(low / span**0.1, low * span**1.4)
    axes.xaxis.set_major_locator(LogLocator(numticks=5))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(EngFormatter(unit))
    axes.set_xlabel(label, size=12)
    axes.grid(axis="x", color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)


def _position(value: float, ticks: Sequence[float]) -> float:
    """In cells of the map. What lies beyond it is drawn in the margin."""
    cell = math.log(max(value, 1e-300) / ticks[0]) / math.log(ticks[1] / ticks[0])
    return -0.8 if cell < -0.5 else len(ticks) - 0.2 if cell > len(ticks) - 0.5 else cell


def advice_figure(compared: Compared, duel: Duel, cells: Sequence[MapCell]) -> Figure:
    names = compared.advice.ranking
    subtitle = f"{compared.facts()}.  Mix: {compared.mix_text()}"
    figure = style.new_figure(13, 10.5, f"{compared.name[-60:]}: use {names[0]}", subtitle)
    margins = {"left": 0.13, "right": 0.97, "top": 0.9, "bottom": 0.64, "wspace": 0.08}
    panels = figure.subplots(1, 3, sharey=True, gridspec_kw=margins)
    totals, tryouts = [*map(compared.total, names)], [compared.tryouts[name] for name in names]
    dots = functools.partial(_draw_dots, names)
    dots(panels[0], "steps of the mix", "", [(t.steps, steps_text(t)) for t in totals])
    dots(panels[1], "time of the mix", "s", [(t.seconds, time_text(t)) for t in totals])
    dots(panels[2], "bytes stored", "B", [(t.bytes, bytes_text(t)) for t in tryouts])
    panels[0].set_yticks(range(len(names)), names, size=11)
    panels[0].set_ylim(len(names) - 0.5, -0.5)
    margins = {"left": 0.09, "right": 0.95, "top": 0.46, "bottom": 0.06, "wspace": 0.4}
    maps = figure.subplots(1, 2, gridspec_kw=margins)
    for axes, measure in zip(maps, ("seconds", "bytes"), strict=True):
        columns, rows = draw_duel(figure, axes, duel, cells, measure)
        x, y = _position(compared.graph.v, columns), _position(compared.graph.density, rows)
        axes.plot(x, y, "o", ms=26, mfc="none", mec="black", mew=2.5, clip_on=False)
        axes.set_xlim(min(-0.5, x - 0.3), max(len(columns) - 0.5, x + 0.3))
        axes.set_ylim(min(-0.5, y - 0.4), max(len(rows) - 0.5, y + 0.4))
    is_inside = min(x, y) >= -0.5 and x <= len(columns) - 0.5
    place = "marks this graph" if is_inside else "shows on which side of the map this graph lies"
    lines = (
        f"A hollow dot and {PREDICTED} mark a prediction.\n\n{duel_key(duel)}\nThe ring {place}."
    )
    figure.text(0.02, 0.578, lines, size=11, va="top")
    return figure
