"""The figure of one operation on several representations, on the same axes."""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graphcost.analyse.curves import envelope, whole_curves
from graphcost.analyse.table import Row, curves_for, readings_for
from graphcost.claims.expression import Floats
from graphcost.readings import Reading, Timing
from graphcost.report import style, wording
from graphcost.report.operation import bound_of, scan_of
from graphcost.workloads.graphs import FIXED_V

SPARSE, DENSE = "4v", "complete"
PLACES = {SPARSE: "sparse (e = 4v)", DENSE: "dense (complete)"}
ALIKE = 1.5  # a smaller factor between two costs is no finding
# From a name to its curve. To stop short of either, matplotlib would search along it.
LEADER = {"arrowstyle": "-", "alpha": 0.35, "relpos": (-0.02, 0.5), "patchA": None}
LEADER |= {"shrinkA": 0, "shrinkB": 0}
SCAN_COLUMN = 2  # whose one panel is as tall as the figure
LABEL_ROOM = 1.5  # inches


class Rival(NamedTuple):
    row: Row
    readings: Sequence[Reading]
    timings: Sequence[Timing]


class _Line(NamedTuple):
    rival: Rival
    x: Floats
    cost: Floats
    bound: Floats  # scaled to the cost
    timings: Sequence[Timing] = ()


def _counted(rival: Rival, density: str) -> _Line | None:
    own = [reading for reading in rival.readings if reading.density == density]
    if not (own := readings_for(rival.row.claim, own)):
        return None
    if density == FIXED_V:
        return _Line(rival, *scan_of(own, rival.row.claim.case, bound_of(rival.row)))
    if not (curves := whole_curves(curves_for(rival.row.claim, own))):
        return None
    top = envelope(curves)
    bound = top.values_of(bound_of(rival.row).expression)
    return _Line(rival, top.x, top.cost, bound * (top.cost / bound)[-1])


def _timed(rival: Rival, density: str) -> _Line | None:
    if not (own := sorted((t for t in rival.timings if t.density == density), key=lambda t: t.v)):
        return None
    v, e, seconds = np.array([(t.v, t.e, t.seconds) for t in own], dtype=float).T
    degrees = {r.v: r.d for r in rival.readings if (r.shape, r.density) == (own[0].shape, density)}
    sizes = {"v": v, "e": e, "d": np.array([degrees.get(t.v, t.v) for t in own], dtype=float)}
    bound = bound_of(rival.row).expression.growth(sizes)
    return _Line(rival, v, seconds, bound * (seconds / bound)[-1], own)


def _lines(rivals: Sequence[Rival], density: str, is_timed: bool) -> list[_Line]:
    return [line for each in rivals if (line := (_timed if is_timed else _counted)(each, density))]


def finding(rivals: Sequence[Rival], density: str) -> str:
    """Who wins at the largest size that they all reached: by time, or else by the counts."""
    for is_timed in (True, False):
        lines = _lines(rivals, density, is_timed)
        if len(lines) == len(rivals) and (shared := set.intersection(*({*x.x} for x in lines))):
            break
    else:
        return ""
    v = max(shared)
    costs = sorted((float(x.cost[x.x == v][0]), x.rival.row.claim.impl) for x in lines)
    (least, best), (most, worst) = costs[0], costs[-1]
    if most < ALIKE * least:
        names = f"{best} and {worst}" if len(rivals) == 2 else f"all {len(rivals)}"
        return f"{names} cost about the same at v = {v:,.0f}"
    factor = f"{most / least:,.{int(most < 10 * least)}f}×"
    fewer = f"takes {factor} fewer {rivals[0].readings[0].unit}"
    return f"{best} {f'is {factor} faster' if is_timed else fewer} than {worst} at v = {v:,.0f}"


def headline(rivals: Sequence[Rival]) -> str:
    op, found = rivals[0].row.claim.op, finding(rivals, SPARSE)
    return f"{op} on a sparse graph: {found}" if found else op


def _label(axes: Axes, lines: Sequence[_Line], colours: Mapping[str, str]) -> None:
    """Each name stands in the margin, as level with its curve's end as the others allow."""
    low, high = map(math.log, axes.get_ylim())
    is_roomy, inches = len(lines) <= 4, axes.bbox.height / style.DPI
    gap = min((0.42 if is_roomy else 0.2) / inches, 1 / len(lines))
    lines = sorted(lines, key=lambda line: line.cost[-1])
    heights = [(math.log(line.cost[-1]) - low) / (high - low) for line in lines]
    for at in range(1, len(lines)):
        heights[at] = max(heights[at], heights[at - 1] + gap)
    for at, line in enumerate(lines):
        claim, height = line.rival.row.claim, min(heights[at], 1 - gap * (len(lines) - at - 0.5))
        text = claim.impl + f" ({claim.case})" * (claim.case != "worst" and not is_roomy)
        if is_roomy:
            text += f"\n{wording.big_o(bound_of(line.rival.row).text)}"
            text += f" {claim.case}" * (claim.case != "worst")
        colour = colours[claim.impl]
        axes.annotate(
            text,
            (line.x[-1], line.cost[-1]),
            (1.03, height),
            textcoords="axes fraction",
            va="center",
            size=11.5 if is_roomy else 9.5,
            color=style.darker(colour),
            arrowprops=LEADER | {"color": colour},
            parse_math=False,
        )


def _panel(
    axes: Axes, lines: Sequence[_Line], title: str, x_label: str, colours: Mapping[str, str]
) -> None:
    for line in lines:
        colour = colours[line.rival.row.claim.impl]
        look = style.series_style([*colours].index(line.rival.row.claim.impl))
        look.update(color=colour, markersize=6, linewidth=2)
        axes.plot(line.x, line.cost, **look)
        axes.plot(line.x, line.bound, color=colour, **style.BOUND_LINE)
        if line.timings:
            style.draw_spread(axes, line.timings, colour)
    unit = "seconds" if lines[0].timings else lines[0].rival.readings[0].unit
    style.finish_axes(axes, title, x_label, style.UNIT_LABELS[unit], unit)
    _label(axes, lines, colours)


@functools.lru_cache(8)
def _sheet(rows: int, places: Sequence[tuple[int, int]]) -> Figure:
    width, height = 14, 2.1 + 3.1 * rows
    figure = Figure(figsize=(width, height), dpi=style.DPI)
    left, room = 0.95, LABEL_ROOM + 0.8
    across = (width - left - LABEL_ROOM - 2 * room) / 3
    cells = figure.add_gridspec(
        rows,
        3,
        left=left / width,
        right=1 - LABEL_ROOM / width,
        top=1 - 1.25 / height,
        bottom=0.65 / height,
        hspace=0.38,
        wspace=room / across,
    )
    for row, column in places:
        figure.add_subplot(cells[:, column] if column == SCAN_COLUMN else cells[row, column])
    return figure


def rivals_figure(rivals: Sequence[Rival], colours: Mapping[str, str]) -> Figure:
    """The next call may draw over it, so it must be rendered first."""
    what = "Steps" if rivals[0].row.metric == "steps" else "Space"
    grid = [
        [(f"{name}, {PLACES[each]}", _lines(rivals, each, name == "Time")) for each in PLACES]
        for name in (what, "Time")
    ]
    grid = [panels for panels in grid if any(lines for _, lines in panels)]
    panels = {
        (row, column): (lines, title, "vertices v")
        for row, across in enumerate(grid)
        for column, (title, lines) in enumerate(across)
        if lines
    }
    if scan := _lines(rivals, FIXED_V, False):
        v = next(r.v for r in scan[0].rival.readings if r.density == FIXED_V)
        panels[0, SCAN_COLUMN] = (scan, f"As edges are added, v = {v}", "edges e")
    dense = finding(rivals, DENSE)
    subtitle = f"On a dense graph, {dense}. " * bool(dense) + "Dashed: each bound, scaled to fit."
    figure = style.wiped(_sheet(max(len(grid), 1), (*panels,)))
    for axes, panel in zip(figure.axes, panels.values(), strict=True):
        _panel(axes, *panel, colours)
    return style.entitled(figure, headline(rivals), subtitle)
