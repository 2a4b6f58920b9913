"""The figure of one row of the cost table."""

import functools
import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from graphcost.analyse.curves import Curve, by_density, envelope, envelopes
from graphcost.analyse.findings import VIOLATED
from graphcost.analyse.table import Row, curves_for
from graphcost.claims.bounds import Bound, parse_bound
from graphcost.claims.expression import Floats
from graphcost.readings import Reading, Timing
from graphcost.report import style, wording
from graphcost.report.witness import draw_witness
from graphcost.workloads.graphs import DENSITIES, FIXED_V
from graphcost.workloads.kinds import DIRECTED

TIMED_CALLS = {"worst": "dearest", "best": "cheapest", "mean": "mean"}


def file_safe(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_-]+", "_", text)


def figure_names(rows: Sequence[Row]) -> list[str]:
    """A distinct file name for each row, of letters and digits whatever the user's names are."""
    names: list[str] = []
    for row in rows:
        claim = row.claim
        parts = [claim.impl, claim.op, *{claim.case, claim.metric} - {"worst", "steps", claim.op}]
        parts[2:] = sorted(parts[2:]) + [*claim.graphs] + ["erratum"] * bool(claim.erratum)
        stem = ".".join(file_safe(part).strip("_-")[-80:] for part in parts)
        candidates = (f"{stem}{f'.{n}' * (n > 1)}.png".lstrip(".") for n in range(1, len(rows) + 2))
        names.append(next(name for name in candidates if name not in names))
    return names


def density_label(density: str) -> str:
    label = wording.pretty(density).replace("sqrt(v)", "√v")
    return f"e = {label}" if density in DENSITIES and density != "complete" else label


def bound_of(row: Row) -> Bound:
    return row.claim.parsed if row.claim.bound else parse_bound(row.finding.fitted or "1")


def scan_of(scanned: Sequence[Reading], case: str, bound: Bound) -> tuple[Floats, Floats, Floats]:
    """At a fixed v: each e, the cost on its dearest shape, and the bound scaled to the costs."""
    dearest = {r.e: r for r in sorted(scanned, key=lambda r: getattr(r, case))}
    rows = [(r.v, e, r.d, getattr(r, case)) for e, r in sorted(dearest.items())]
    v, e, d, cost = np.array(rows, dtype=float).T
    values = bound.expression.growth({"v": v, "e": e, "d": d})
    return e, cost, values * np.exp(np.mean(np.log(cost / values)))


class _Drawing:
    def __init__(self, row: Row, readings: Sequence[Reading]) -> None:
        self.row, self.readings = row, readings
        self.bound, self.curves = bound_of(row), curves_for(row.claim, readings)
        if region := self.bound.region:
            inside = (curve.where(region.contains(curve.sizes)) for curve in self.curves)
            self.curves = [curve for curve in inside if len(curve.x)]
        self.unit = readings[0].unit
        order = dict.fromkeys([*DENSITIES, *by_density(self.curves)])
        self.styles = {
            group: style.density_style(at, len(DENSITIES)) for at, group in enumerate(order)
        }

    def with_bound(self, axes: Axes, curve: Curve) -> None:
        """The bound meets the largest size; if violated, the smallest, to show the gap."""
        look = self.styles[curve.group]
        bound = curve.values_of(self.bound.expression)
        anchor = 0 if self.row.finding.verdict == VIOLATED else -1
        axes.plot(curve.x, curve.cost, **look)
        axes.plot(
            curve.x, bound * (curve.cost / bound)[anchor], color=look["color"], **style.BOUND_LINE
        )

    def cost(self, axes: Axes) -> None:
        for top in envelopes(self.curves):
            self.with_bound(axes, top)
        title = f"{self.row.metric.capitalize()}, on the dearest shape"
        style.finish_axes(axes, title, "vertices v", style.UNIT_LABELS[self.unit], self.unit)

    def time(self, axes: Axes, timings: Sequence[Timing]) -> None:
        degrees = {(r.shape, r.density, r.v): r.d for r in self.readings}
        for density in dict.fromkeys(timing.density for timing in timings):
            own = [t for t in timings if t.density == density]
            points = sorted(
                (t.v, t.e, degrees.get((t.shape, density, t.v), 1), t.seconds) for t in own
            )
            table = np.array(points, dtype=float).T
            if density in self.styles:
                style.draw_spread(axes, own, self.styles[density]["color"])
                self.with_bound(
                    axes, Curve("", density, dict(zip("ved", table, strict=False)), table[3])
                )
        title = f"Wall time, {TIMED_CALLS[timings[0].case]} call, with its spread"
        style.finish_axes(axes, title, "vertices v", style.UNIT_LABELS["seconds"], "seconds")

    def scan(self, axes: Axes, scanned: Sequence[Reading]) -> None:
        e, cost, bound = scan_of(scanned, self.row.claim.case, self.bound)
        axes.plot(e, cost, color="#555555", marker="o", markersize=5)
        axes.plot(e, bound, color="#555555", **style.BOUND_LINE)
        title = f"Against density, at v = {scanned[0].v}"
        style.finish_axes(axes, title, "edges e", style.UNIT_LABELS[self.unit])

    def ratio(self, axes: Axes) -> None:
        bound = self.bound.expression
        for density, group in by_density(self.curves).items():
            top = envelope(group, [curve.cost / curve.values_of(bound) for curve in group])
            axes.plot(top.x, top.cost / top.values_of(bound), **self.styles[density])
        title = "Cost / bound: level if the bound is tight"
        style.finish_axes(axes, title, "vertices v", f"{self.unit} / bound")


@functools.lru_cache(8)
def _sheet(panels: int, densities: Sequence[tuple[str, int]]) -> Figure:
    """Empty axes, and a legend of these densities, each with its place among the styles."""
    rows, columns = (2, (panels + 1) // 2) if panels > 3 else (1, panels)
    width, height = (15 if columns == 3 else 12), (8.2 if rows == 2 else 5.4)
    figure = Figure(figsize=(width, height), dpi=style.DPI)
    margins = {"left": 1 / width, "right": 0.98, "top": 1 - 1.25 / height, "bottom": 1.3 / height}
    figure.subplots(rows, columns, gridspec_kw=margins | {"hspace": 0.42, "wspace": 0.25})
    looks = {density_label(each): style.density_style(at, len(DENSITIES)) for each, at in densities}
    looks["bound, scaled"] = {"color": "#555555", **style.BOUND_LINE}
    fits_in_a_row = sum(len(text) + 7 for text in looks) < 11 * width
    figure.legend(
        handles=[Line2D([], [], label=text, **look) for text, look in looks.items()],
        loc="lower center",
        ncols=len(looks) if fits_in_a_row else (len(looks) + 1) // 2,
        frameon=False,
        fontsize=11,
        columnspacing=1.2,
    )
    return figure


def operation_figure(row: Row, readings: Sequence[Reading], timings: Sequence[Timing]) -> Figure:
    """The next call may draw over it, so it must be rendered first."""
    drawing, claim, finding = _Drawing(row, readings), row.claim, row.finding
    facts = [f"claimed {wording.big_o(claim.bound)}"] if claim.bound else []
    facts += [wording.measured(finding), wording.verdict_label(row)]
    facts += [f"exactly {wording.pretty(finding.formula)}"] if finding.formula else []
    scanned = [
        r for r in readings if r.density == FIXED_V and r.shape in {c.shape for c in drawing.curves}
    ]
    panels = [drawing.cost]
    panels += (
        [lambda axes: drawing.time(axes, timings)] if timings and row.metric == "steps" else []
    )
    panels += [lambda axes: drawing.scan(axes, scanned)] if scanned else []
    panels += [drawing.ratio]
    if witness := row.witness:
        panels.append(lambda axes: draw_witness(axes, witness, DIRECTED in claim.graphs))
    title = " on ".join(filter(None, (wording.operation_label(claim), claim.impl)))
    densities = [density for density in drawing.styles if density in by_density(drawing.curves)]
    legend = tuple((density, [*drawing.styles].index(density)) for density in densities)
    figure = (_sheet.__wrapped__ if witness else _sheet)(len(panels), legend)
    style.entitled(style.wiped(figure), title, "   |   ".join(filter(None, facts)))
    for axes, panel in zip(figure.axes, [*panels, Axes.set_axis_off], strict=False):
        panel(axes)
    return figure
