"""The figure of a fitted table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from graphcost.analyse.findings import VIOLATED
from graphcost.analyse.growth import Growth, Table
from graphcost.analyse.table_verdicts import judge_table
from graphcost.claims.bounds import Bound
from graphcost.claims.expression import Floats
from graphcost.report import style, wording
from graphcost.text import printable

MOST_ROWS = 12  # of panels, one for each group


def _draw_two_sizes(left: Axes, right: Axes, table: Table, ratio: Floats) -> None:
    """Each size has an axis, and the second is also each point's colour."""
    (x, y), name = table.sizes.values(), table.names[1]
    shade = np.maximum(y, y[y > 0].min() / 2 if y.any() else 1)  # the scale is logarithmic
    look: dict[str, Any] = {"s": 90, "c": shade, "edgecolors": "#555555", "zorder": 2}
    look["norm"] = LogNorm()
    dots = left.scatter(x, table.cost, **look)
    y = np.where(y > 0, y, np.nan)
    right.scatter(y, ratio, **look)
    for size in np.unique(x):
        right.plot(y[x == size], ratio[x == size], color="#999999", linewidth=1, zorder=1)
    left.plot([], [], "o", color="#555555", markerfacecolor="none", ms=9, label="measured")
    left.plot([], [], color="#999999", linewidth=1, label=f"same {table.names[0]}")
    bar = right.figure.colorbar(dots, cax=right.inset_axes((1.03, 0, 0.035, 1)))
    ticks = np.unique(shade) if len({*shade}) <= 6 else np.geomspace(shade.min(), shade.max(), 5)
    bar.set_ticks([*ticks], labels=[f"{float(f'{tick:.3g}'):g}" for tick in ticks], size=11)
    bar.ax.yaxis.set_minor_locator(NullLocator())
    bar.set_label(printable(name), size=12, parse_math=False)


def _draw(
    left: Axes, right: Axes, label: str, growth: Growth, bound: Bound | None, cost_name: str
) -> None:
    table = growth.table
    shown = (table.cost > 0) & (table.sizes["x"] > 0)  # zero has no place on a logarithmic axis
    table = table.where(shown)
    x, cost = table.sizes["x"], table.cost
    named = dict(zip(table.names, table.sizes.values(), strict=True))
    if bound and bound.expression.variables() <= named.keys():
        name, reference = wording.pretty(bound.text), bound.expression.growth(named)
    else:
        name, reference = wording.pretty(growth.fitted), growth.classes()[0][0].growth(table.sizes)
    predicted = growth.model.predict(table.sizes)
    predicted = np.where(predicted > 0, predicted, np.nan)
    if len(table.names) == 1 and len(x):
        points = style.series_style(4)
        points.update(linestyle="none", label="measured")
        left.plot(x, cost, **points)
        right.plot(x, cost / reference, **points)
        left.plot(x, predicted, color=style.COLOURS[5], label="fitted")
        # A violated bound meets the smallest size, so that the costs are seen to rise above it.
        anchor = 0 if bound and judge_table(growth, bound)[0] == VIOLATED else -1
        scaled = reference * (cost / reference)[anchor]
        left.plot(x, scaled, color="#555555", label="bound, scaled", **style.BOUND_LINE)
    elif len(x):
        _draw_two_sizes(left, right, table, cost / reference)
        left.plot(x, predicted, "+", color=style.COLOURS[5], label="fitted", zorder=3)
    title = ": ".join(filter(None, (label, f"Θ({wording.pretty(growth.fitted)})")))
    style.finish_axes(left, title, table.names[0], cost_name, cost_name)
    style.finish_axes(right, f"Divided by {name}", table.names[-1], f"{cost_name} / bound")


def fit_figure(
    title: str, subtitle: str, fits: Sequence[tuple[str, Growth, Bound | None, str]]
) -> Figure:
    """Each fit is its group's label, its growth, the claim if any, and the name of the cost."""
    fits = fits[:MOST_ROWS]
    height = 2 + 3.6 * len(fits)
    figure = style.new_figure(12, height, title, subtitle)
    right_edge = 0.89 if any(len(fit[1].table.names) > 1 for fit in fits) else 0.98
    margins = {"left": 0.09, "right": right_edge, "top": 1 - 1.25 / height, "bottom": 1.1 / height}
    grid = figure.subplots(
        len(fits), 2, squeeze=False, gridspec_kw=margins | {"hspace": 0.4, "wspace": 0.27}
    )
    for (left, right), fit in zip(grid, fits, strict=True):
        _draw(left, right, *fit)
    handles = {line.get_label(): line for axes in grid[:, 0] for line in axes.lines}
    figure.legend(
        handles=[*handles.values()], loc="lower center", ncols=3, frameon=False, fontsize=11
    )
    return figure
