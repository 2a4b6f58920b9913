"""Figures that set representations against one another."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from graphcost.analyse.curves import curves_of, envelope
from graphcost.claims.model import Comparison, Duel, Panel
from graphcost.readings import MapCell, Reading, Timing
from graphcost.report import style
from graphcost.report.operation import density_label


def _timed(panel: Panel, line: tuple[str, str], timings: Sequence[Timing]) -> list[Timing]:
    own = [t for t in timings if (t.impl, t.op, t.density) == (*line, panel.density)]
    case = max((t.case for t in own), default="")  # the worst, if that was timed
    return sorted((t for t in own if t.case == case), key=lambda t: t.v)


def _points(
    panel: Panel, line: tuple[str, str], readings: Sequence[Reading], timings: Sequence[Timing]
) -> tuple[list[float], list[float], str]:
    if panel.metric == "time":
        timed = _timed(panel, line, timings)
        return [t.v for t in timed], [t.seconds for t in timed], "seconds"
    wanted = (*line, panel.metric, panel.density)
    own = [r for r in readings if (r.impl, r.op, r.metric, r.density) == wanted and not r.graphs]
    if not own:
        return [], [], "steps"
    top = envelope(curves_of(own, "worst"))
    return top.x.tolist(), top.cost.tolist(), own[0].unit


def comparison_figure(
    comparison: Comparison, readings: Sequence[Reading], timings: Sequence[Timing]
) -> Figure:
    panels = comparison.panels
    rows = 2 if len(panels) > 3 else 1
    columns = math.ceil(len(panels) / rows)
    width, height = max(5 * columns, 12), 2.2 + 3.4 * rows
    figure = style.new_figure(width, height, comparison.title)
    margins = {"left": 1 / width, "right": 0.98, "top": 1 - 0.95 / height, "bottom": 1.5 / height}
    grid = figure.subplots(
        rows, columns, squeeze=False, gridspec_kw=margins | {"hspace": 0.4, "wspace": 0.27}
    )
    # Where each panel is about one operation, a line is named by its representation alone.
    by_impl = all(len({op for _, op in panel.lines}) == 1 for panel in panels)
    handles: dict[str, Line2D] = {}
    colours = style.impl_colours({impl: 0 for panel in panels for impl, _ in panel.lines})
    for axes, panel in zip(grid.flat, panels, strict=False):
        for line in panel.lines:
            label = line[0] if by_impl else " ".join(line)
            x, y, unit = _points(panel, line, readings, timings)
            look = style.series_style([*handles, label].index(label)) | {"color": colours[line[0]]}
            if panel.metric == "time" and x:
                style.draw_spread(axes, _timed(panel, line, timings), look["color"])
            handles[label] = axes.plot(x, y, label=label, **look)[0]
        x_label = f"vertices v ({density_label(panel.density)})"
        style.finish_axes(axes, panel.title, x_label, style.UNIT_LABELS[unit], unit)
    figure.legend(handles=handles.values(), loc="lower center", ncols=3, frameon=False, fontsize=11)
    return figure


def draw_duel(
    figure: Figure, axes: Axes, duel: Duel, cells: Sequence[MapCell], measure: str
) -> tuple[list[float], list[float]]:
    """Colour each cell by its winner. Returns the v of the columns and the density of the rows."""
    frame = pd.DataFrame(cells).pivot(index="fraction", columns=["impl", "v"], values=measure)
    first, second = duel.impls
    ratios = pd.DataFrame(frame[second] / frame[first])
    colours = style.impl_colours(duel.impls)
    scale = LinearSegmentedColormap.from_list("duel", [colours[second], "white", colours[first]])
    image = axes.imshow(np.log2(ratios), cmap=scale, vmin=-8, vmax=8, origin="lower", aspect="auto")
    for (row, column), ratio in np.ndenumerate(ratios.to_numpy()):
        factor = max(ratio, 1 / ratio)
        winner = (
            "tie" if factor < 1.1 else f"{'A' if ratio > 1 else 'B'} {factor:.{int(factor < 10)}f}×"
        )
        colour = "white" if factor > 64 else "black"
        axes.text(column, row, winner, ha="center", va="center", size=10, color=colour)
    axes.set_xticks(range(len(ratios.columns)), [str(v) for v in ratios.columns], size=11)
    axes.set_yticks(
        range(len(ratios)), [f"{round(100 * share, 1):g}%" for share in ratios.index], size=11
    )
    axes.set_xlabel("vertices v", size=12)
    axes.set_ylabel("density (share of all possible edges)", size=12)
    axes.set_title(
        f"Time of {duel.op}" if measure == "seconds" else "Bytes stored", loc="left", size=13
    )
    bar = figure.colorbar(image, ax=axes, ticks=[-6, 0, 6], fraction=0.05, pad=0.02)
    bar.ax.set_yticklabels(["B wins", "tie", "A wins"], size=10)
    return [float(v) for v in ratios.columns], [float(share) for share in ratios.index]


def duel_key(duel: Duel) -> str:
    first, second = duel.impls
    return f"A = {first}, B = {second}. Each cell gives the winner and its factor on random graphs."


def duel_figure(duel: Duel, cells: Sequence[MapCell]) -> Figure:
    figure = style.new_figure(
        13, 5.8, f"Where {duel.impls[0]} beats {duel.impls[1]}", duel_key(duel)
    )
    margins = {"left": 0.09, "right": 0.95, "top": 0.79, "bottom": 0.11, "wspace": 0.4}
    for axes, measure in zip(
        figure.subplots(1, 2, gridspec_kw=margins), ("seconds", "bytes"), strict=True
    ):
        draw_duel(figure, axes, duel, cells, measure)
    return figure
