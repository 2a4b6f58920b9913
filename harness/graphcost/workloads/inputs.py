"""The inputs on which `assert_bound` calls a function: ladders of sizes, or of graphs."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from graphcost.errors import InputError, unknown_name
from graphcost.workloads.graphs import (
    DENSITIES,
    PROFILES,
    TIMED_PROFILE,
    TIMED_SERIES,
    Instance,
    Series,
    all_series,
    ladder,
)
from graphcost.workloads.shapes import SIMPLE_SHAPES

PLAIN = Series("", "")  # the one series of a function of n
MOST_EDGES = 1_000_000  # where the caller chooses the numbers of vertices


class Input(NamedTuple):
    sizes: dict[str, int]  # n, or v, e and d
    build: Callable[[], Any]  # a fresh one each time

    def __str__(self) -> str:
        return ", ".join(f"{name} = {size}" for name, size in self.sizes.items() if name != "d")


def _checked_sizes(sizes: Sequence[int] | None) -> list[int] | None:
    if sizes is None:
        return None
    sizes = list(sizes)
    if not sizes or not all(hasattr(size, "__index__") and size > 0 for size in sizes):
        raise InputError(f"sizes must be whole numbers above 0, not {sizes!r}")
    return sorted({*map(int, sizes)})


class Sized:
    def __init__(
        self, build: Callable[[int], Any], sizes: Sequence[int] | None, largest: int
    ) -> None:
        self.build, self.sizes, self.largest = build, _checked_sizes(sizes), largest

    def series(self, is_timed: bool) -> list[Series]:
        return [PLAIN]

    def essential(self) -> list[Series]:
        return [PLAIN]

    def at(self, n: int) -> Input:
        return Input({"n": n}, functools.partial(self.build, n))

    def ladder(self, series: Series, is_timed: bool) -> Iterator[Input]:
        return map(self.at, self.sizes or (4 << k for k in range(self.largest.bit_length() - 2)))

    def small(self) -> Input:
        return self.at(self.sizes[0] if self.sizes else 8)


@dataclass
class Graphs:
    build: Callable[[int, list[tuple[int, int]]], Any]
    sizes: Sequence[int] | None
    shapes: Sequence[str] | None
    densities: Sequence[str] | None

    def __post_init__(self) -> None:
        self.sizes = _checked_sizes(self.sizes)
        self.shapes, self.densities = (
            [names] if isinstance(names, str) else names for names in (self.shapes, self.densities)
        )
        for kind, names, choices in (
            ("shape", self.shapes, SIMPLE_SHAPES),
            ("density", self.densities, DENSITIES),
        ):
            for name in names or ():
                if name not in choices:
                    raise unknown_name(kind, name, choices)

    def series(self, is_timed: bool) -> list[Series]:
        if not self.shapes and not self.densities:
            return [*TIMED_SERIES] if is_timed else all_series("simple")
        usual = dict.fromkeys(series.density for series in TIMED_SERIES) if is_timed else DENSITIES
        return [
            Series(shape, density)
            for density in dict.fromkeys(self.densities or usual)
            for shape in [*dict.fromkeys(self.shapes or SIMPLE_SHAPES)][
                : 1 if density == "0" else None
            ]
        ]

    def essential(self) -> list[Series]:
        """The series that are counted however dear the function is."""
        is_chosen = self.shapes or self.densities
        return self.series(is_timed=False) if is_chosen else [*TIMED_SERIES, Series("hubs", "4v")]

    def at(self, shape: str, v: int, e: int) -> Input:
        edges = SIMPLE_SHAPES[shape](v, e)
        sizes = {"v": v, "e": e, "d": Instance(v, edges).degree}
        return Input(sizes, lambda: self.build(v, list(edges)))

    def ladder(self, series: Series, is_timed: bool) -> Iterator[Input]:
        if self.sizes:
            pairs = ((v, DENSITIES[series.density](v)) for v in self.sizes)
            rungs = [(v, e) for v, e in pairs if e <= min(v * (v - 1) // 2, MOST_EDGES)]
        else:
            rungs = ladder(series, TIMED_PROFILE if is_timed else PROFILES["quick"])
        return (self.at(series.shape, v, e) for v, e in rungs)

    def small(self) -> Input:
        series = self.series(is_timed=False)[-1]
        v = max(self.sizes[0] if self.sizes else 0, 16)
        return self.at(series.shape, v, DENSITIES[series.density](v))


Inputs = Sized | Graphs
