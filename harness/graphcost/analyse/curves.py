"""Sorts readings into curves: one cost against growing size, for one shape at one density."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from graphcost.claims.expression import Floats, Sizes
from graphcost.measure.readings import Reading
from graphcost.workloads.graphs import FIXED_V


@dataclass(frozen=True)
class Curve:
    shape: str
    density: str
    sizes: Sizes  # the first is the size that grows
    cost: Floats

    @property
    def x(self) -> Floats:
        return next(iter(self.sizes.values()))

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
        curves.append(Curve(shape, density, dict(zip("ved", table, strict=False)), table[3]))
    return curves


def by_density(curves: Iterable[Curve]) -> dict[str, list[Curve]]:
    groups = defaultdict(list)
    for curve in curves:
        groups[curve.density].append(curve)
    return groups


def envelope(curves: Sequence[Curve], heights: Sequence[Floats] | None = None) -> Curve:
    """At each size that all the curves reach, the point of the highest: by default the dearest."""
    shared = sorted(set.intersection(*(set(curve.x.tolist()) for curve in curves)))
    rows = [np.searchsorted(curve.x, shared) for curve in curves]
    heights = heights or [curve.cost for curve in curves]
    top = np.argmax([height[at] for height, at in zip(heights, rows, strict=True)], axis=0)

    def highest(columns: Iterable[Floats]) -> Floats:
        aligned = np.array([column[at] for column, at in zip(columns, rows, strict=True)])
        return aligned[top, np.arange(len(shared))]

    sizes = {name: highest(curve.sizes[name] for curve in curves) for name in curves[0].sizes}
    shape = curves[top[-1] if shared else 0].shape
    return Curve(shape, curves[0].density, sizes, highest(curve.cost for curve in curves))


def envelopes(curves: Iterable[Curve]) -> list[Curve]:
    return [top for group in by_density(curves).values() if len((top := envelope(group)).x)]
