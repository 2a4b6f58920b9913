"""Sorts readings into curves: one cost against growing size, for one shape at one density."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from graphcost.analyse.thresholds import FINE_SIZES, SMALLEST_ONSET
from graphcost.claims.expression import Expression, Floats, Ray, Sizes
from graphcost.readings import FEWEST_POINTS, Place, Reading
from graphcost.workloads.graphs import FIXED_V, IMPLICIT, RECIPE, Series


@dataclass(frozen=True)
class Curve:
    shape: str
    density: str
    sizes: Sizes  # the first is the size that grows
    cost: Floats
    places: Sequence[Place] = ()
    lines: Floats = field(default_factory=lambda: np.zeros((0, 0)))  # a row for each place
    is_cut: bool = False  # the last cost is a lower bound
    place: Place | None = None  # if the cost is that of one source line

    @property
    def is_line(self) -> bool:
        return self.place is not None

    @property
    def x(self) -> Floats:
        return next(iter(self.sizes.values()))

    @property
    def series(self) -> Series:
        return Series(self.shape, self.density)

    @property
    def group(self) -> str:
        """Its density. A recipe has one of its own, even if it is named "complete"."""
        return f"{RECIPE} {self.shape}" if self.density == RECIPE else self.density

    @property
    def is_fine(self) -> bool:
        """Whether it has many sizes to each doubling."""
        doublings = math.log2(self.x[-1] / self.x[len(self.x) // 2])
        return len(self.x) > 4 * FEWEST_POINTS and len(self.x) / 2 >= FINE_SIZES * doublings

    @functools.cached_property
    def ray(self) -> Ray | None:
        """The power of the growing size that each variable follows, to the nearest half."""
        if len(self.x) < 3 or self.density == IMPLICIT:  # whose e need not follow a power of v
            return None
        rises = {name: math.log(max(y[-1], 1) / max(y[0], 1)) for name, y in self.sizes.items()}
        span = math.log(self.x[-1] / max(self.x[0], 1))
        powers = {name: round(2 * rise / span) / 2 for name, rise in rises.items()}
        # A recipe's few extra vertices make its small graphs sparse, and its edges seem to soar.
        return powers | {"e": min(powers["e"], 2)} if self.density == RECIPE else powers

    def values_of(self, bound: Expression) -> Floats:
        ray = None if "d" in bound.variables() else self.ray
        sizes = tuple((name, values.astype(float).tobytes()) for name, values in self.sizes.items())
        return _values(bound, tuple((ray or {}).items()), sizes)

    def where(self, rows: NDArray[np.bool_]) -> "Curve":
        if rows.all():
            return self
        sizes = {name: values[rows] for name, values in self.sizes.items()}
        lines = self.lines[:, rows] if self.places else self.lines
        is_cut = self.is_cut and bool(rows[-1])
        return replace(self, sizes=sizes, cost=self.cost[rows], lines=lines, is_cut=is_cut)

    def whole(self) -> "Curve":
        """Without a last call that was cut off."""
        return self.where(self.x < self.x[-1]) if self.is_cut else self

    def line(self, row: int) -> "Curve":
        """The steps of one line, from the size at which it starts to run for good."""
        line = Curve(self.shape, self.density, self.sizes, self.lines[row], place=self.places[row])
        idle = self.x[line.cost == 0]
        return line.where(line.cost > 0 if self.is_fine else self.x > idle.max(initial=0))

    def part(self, place: Place | None) -> "Curve | None":
        """One line, if it runs, or with no place the whole."""
        if place is None:
            return self
        line = self.line(self.places.index(place)) if place in self.places else None
        return line if line and len(line.x) else None


@functools.lru_cache(4096)
def _values(
    bound: Expression, ray: tuple[tuple[str, float], ...], sizes: tuple[tuple[str, bytes], ...]
) -> Floats:
    """Every line of a curve, and most operations, have the same sizes."""
    columns = {name: np.frombuffer(data) for name, data in sizes}
    values = (bound.along(dict(ray)) if ray else bound).growth(columns)
    values.flags.writeable = False
    return values


def curves_of(readings: Iterable[Reading], case: str, part: str = "own") -> list[Curve]:
    """`part` says which of a tally's figures the lines hold."""
    series: dict[tuple[str, str], list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.density != FIXED_V:
            series[reading.shape, reading.density].append(reading)
    curves = []
    for rows in series.values():
        end = min((row.v for row in rows if row.is_cut), default=math.inf)
        curves.append(
            _curve(sorted((r for r in rows if r.v <= end), key=lambda r: r.v), case, part)
        )
    return curves


def _curve(rows: Sequence[Reading], case: str, part: str) -> Curve:
    table = np.array([(r.v, r.e, r.d, getattr(r, case)) for r in rows], dtype=float).T
    sizes = dict(zip("ved" if rows[0].shape else "n", table, strict=False))
    curve = Curve(rows[0].shape, rows[0].density, sizes, table[3], is_cut=rows[-1].is_cut)
    tallies = [r.tally for r in rows if r.tally]
    if case == "best" or len(tallies) < len(rows):  # a sum's least is not the sum of the least
        return curve
    by_line = [getattr(tally, part) for tally in tallies]
    places = [*dict.fromkeys(itertools.chain(*by_line))]
    lines = [[each.get(place, (0, 0))[case == "worst"] for each in by_line] for place in places]
    calls = np.array([tally.calls if case == "mean" else 1 for tally in tallies])
    return replace(curve, places=places, lines=np.reshape(lines, (-1, len(rows))) / calls)


def whole_curves(curves: Iterable[Curve]) -> list[Curve]:
    return [curve for curve in map(Curve.whole, curves) if len(curve.x)]


def usual_curves(curves: Sequence[Curve]) -> Sequence[Curve]:
    """Without the recipes, unless there is nothing else."""
    return [curve for curve in curves if curve.density != RECIPE] or curves


def by_density(curves: Iterable[Curve]) -> dict[str, list[Curve]]:
    groups = defaultdict(list)
    for curve in curves:
        groups[curve.group].append(curve)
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
    if len(curves) == 1:
        return curves[0]
    points: dict[float, list[tuple[float, float, int, int]]] = defaultdict(list)
    for at, (curve, height) in enumerate(
        zip(curves, heights or [c.cost for c in curves], strict=True)
    ):
        for row, x in enumerate(curve.x.tolist()):
            points[x].append((-height[row], -curve.x[-1], at, row))
    chosen = []
    for x in sorted(points):
        if len(points[x]) < sum(curve.x[-1] >= x for curve in curves) and x < max(points):
            continue  # a size that only some shapes were given
        _, end, at, row = min(points[x])
        chosen.append((curves[at], row))
        if x == -end:
            break
    sizes = {n: np.array([curve.sizes[n][row] for curve, row in chosen]) for n in curves[0].sizes}
    cost = np.array([curve.cost[row] for curve, row in chosen])
    return Curve(chosen[-1][0].shape, curves[0].density, sizes, cost)


def envelopes(curves: Iterable[Curve]) -> list[Curve]:
    return [envelope(group) for group in by_density(curves).values()]
