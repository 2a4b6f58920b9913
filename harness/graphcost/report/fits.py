"""The figure of a fitted table."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graphcost.analyse.growth import Growth
from graphcost.claims.bounds import Bound
from graphcost.report import style, wording

MOST_ROWS = 12  # of panels, one for each group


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
    points = style.series_style(4)
    points.update(linestyle="none", label="measured")
    left.plot(x, cost, **points)
    right.plot(x, cost / reference, **points)
    if len(table.names) == 1 and len(x):
        left.plot(x, predicted, color=style.COLOURS[5], label="fitted")
        left.plot(
            x,
            reference * (cost / reference)[-1],
            color="#555555",
            label="bound, scaled",
            **style.BOUND_LINE,
        )
    else:
        left.plot(x, predicted, "+", color=style.COLOURS[5], label="fitted")
    title = ": ".join(filter(None, (label, f"Θ({wording.pretty(growth.fitted)})")))
    style.finish_axes(left, title, table.names[0], cost_name, cost_name)
    style.finish_axes(right, f"Divided by {name}", table.names[0], f"{cost_name} / bound")


def fit_figure(
    title: str, subtitle: str, fits: Sequence[tuple[str, Growth, Bound | None, str]]
) -> Figure:
    """Each fit is its group's label, its growth, the claim if any, and the name of the cost."""
    fits = fits[:MOST_ROWS]
    height = 2 + 3.6 * len(fits)
    figure = style.new_figure(12, height, title, subtitle)
    margins = {"left": 0.09, "right": 0.98, "top": 1 - 1.25 / height, "bottom": 1.1 / height}
    grid = figure.subplots(
        len(fits), 2, squeeze=False, gridspec_kw=margins | {"hspace": 0.4, "wspace": 0.27}
    )
    for (left, right), fit in zip(grid, fits, strict=True):
        _draw(left, right, *fit)
    figure.legend(handles=grid[0, 0].lines, loc="lower center", ncols=3, frameon=False, fontsize=11)
    return figure
