"""Sorts readings into curves: one cost against growing size, for one shape at one density."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from graphcost.claims.expression import Expression, Floats, Ray, Sizes
from graphcost.readings import Reading
from graphcost.workloads.graphs import FIXED_V, IMPLICIT

SMALLEST_ONSET = 32


@dataclass(frozen=True)
class Curve:
    shape: str
    density: str
    sizes: Sizes  # the first is the size that grows
    cost: Floats

    @property
    def x(self) -> Floats:
        return next(iter(self.sizes.values()))

    def ray(self) -> Ray | None:
        """The power of the growing size that each variable follows, to the nearest half."""
        if len(self.x) < 3 or self.density == IMPLICIT:  # whose e need not follow a power of v
            return None
        logs = {name: np.log(np.maximum(values, 1)) for name, values in self.sizes.items()}
        span = np.log(self.x[-1] / max(self.x[0], 1))
        return {name: round(2 * (y[-1] - y[0]) / span) / 2 for name, y in logs.items()}

    def values_of(self, bound: Expression) -> Floats:
        ray = None if "d" in bound.variables() else self.ray()
        return (bound.along(ray) if ray else bound).growth(self.sizes)

    def where(self, rows: NDArray[np.bool_]) -> "Curve":
        sizes = {name: values[rows] for name, values in self.sizes.items()}
        return replace(self, sizes=sizes, cost=self.cost[rows])


def curves_of(readings: Iterable[Reading], case: str) -> list[Curve]:
    series = defaultdict(list)
    for reading in readings:
        if reading.density != FIXED_V:
            series[reading.shape, reading.density].append(reading)
    curves = []
    for (shape, density), rows in series.items():
        table = np.array(sorted((r.v, r.e, r.d, getattr(r, case)) for r in rows), dtype=float).T
        sizes = dict(zip("ved" if shape else "n", table, strict=False))
        curves.append(Curve(shape, density, sizes, table[3]))
    return curves


def by_density(curves: Iterable[Curve]) -> dict[str, list[Curve]]:
    groups = defaultdict(list)
    for curve in curves:
        groups[curve.density].append(curve)
    return groups


def past_the_onset(curves: Sequence[Curve]) -> list[Curve]:
    """Without the sizes at which the cost is still level everywhere, as while bits fit in a word.

    A short series that has barely left that level says nothing, and is left out.
    """
    onset = min(min(curve.x[curve.cost != curve.cost[0]], default=np.inf) for curve in curves)
    if not SMALLEST_ONSET <= onset <= max(curve.x[-1] for curve in curves) / 8:
        return list(curves)
    kept = []
    for curve in curves:
        late = curve.where(curve.x >= onset)
        if len(late.x) >= 4 and late.x[-1] >= 4 * late.x[0]:
            kept.append(late)
        elif curve.cost[-1] > 10 * curve.cost[0]:
            kept.append(curve)
    return kept


def envelope(curves: Sequence[Curve], heights: Sequence[Floats] | None = None) -> Curve:
    """At each size, the point of the highest curve, which by default is the dearest.

    It ends where the highest curve ends, since a lower one could not stand in for it.
    """
    points: dict[float, list[tuple[float, float, int, int]]] = defaultdict(list)
    for at, (curve, height) in enumerate(
        zip(curves, heights or [c.cost for c in curves], strict=True)
    ):
        for row, x in enumerate(curve.x.tolist()):
            points[x].append((-height[row], -curve.x[-1], at, row))
    chosen = []
    for x in sorted(points):
        _, end, at, row = min(points[x])
        chosen.append((curves[at], row))
        if x == -end:
            break
    sizes = {n: np.array([curve.sizes[n][row] for curve, row in chosen]) for n in curves[0].sizes}
    cost = np.array([curve.cost[row] for curve, row in chosen])
    return Curve(chosen[-1][0].shape, curves[0].density, sizes, cost)


def envelopes(curves: Iterable[Curve]) -> list[Curve]:
    return [envelope(group) for group in by_density(curves).values()]
