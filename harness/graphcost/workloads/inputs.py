"""What one sweep runs on: which series, at which sizes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from graphcost.errors import InputError, unknown_name
from graphcost.workloads.graphs import (
    DENSITIES,
    FIXED_V,
    IMPLICIT,
    PLAIN,
    TIMED_PROFILE,
    TIMED_SERIES,
    ImplicitInstance,
    Instance,
    Profile,
    Series,
    all_series,
    ladder,
)
from graphcost.workloads.shapes import SHAPES, SIMPLE_SHAPES

NUMBERS = "numbers"  # the family of a function of n
MOST_EDGES = 1_000_000  # where the caller chooses the numbers of vertices
FEWEST_VERTICES = 4


@dataclass(frozen=True)
class Inputs:
    """A size is n or v; in the scan at fixed v it is e, and for an implicit graph 1, 2, 4, …"""

    family: str
    profile: Profile
    arguments: tuple[tuple[Any, ...], ...] = ()  # of each implicit graph
    # The caller's own choices, if any:
    sizes: tuple[int, ...] = ()
    shapes: tuple[str, ...] = ()
    densities: tuple[str, ...] = ()

    def chosen(
        self,
        sizes: Sequence[int] | None,
        shapes: Sequence[str] | None,
        densities: Sequence[str] | None,
    ) -> "Inputs":
        return replace(
            self,
            sizes=() if sizes is None else _checked_sizes([*sizes]),
            shapes=_checked_names("shape", shapes, [*SIMPLE_SHAPES]),
            densities=_checked_names("density", densities, [*DENSITIES]),
        )

    def series(self, is_timed: bool = False, with_fixed_v: bool = False) -> list[Series]:
        if self.family == NUMBERS:
            return [PLAIN]
        if not self.shapes and not self.densities:
            is_few = is_timed and self.family != IMPLICIT
            return [*TIMED_SERIES] if is_few else all_series(self.family, with_fixed_v)
        usual = dict.fromkeys(series.density for series in TIMED_SERIES) if is_timed else DENSITIES
        return [
            Series(shape, density)
            for density in self.densities or usual
            for shape in [*(self.shapes or SIMPLE_SHAPES)][: 1 if density == "0" else None]
        ]

    def is_essential(self, series: Series) -> bool:
        """Whether it is counted however dear the code is."""
        is_usual = series.shape in SHAPES and not (self.shapes or self.densities)
        return not is_usual or series in (*TIMED_SERIES, Series("hubs", "4v"))

    def ladder(self, series: Series, is_timed: bool = False, reach: int = 1) -> list[int]:
        """The sizes of a series, smallest first. `reach` multiplies the limits on them."""
        profile = TIMED_PROFILE if is_timed and series != PLAIN else self.profile
        most_vertices, most_edges = reach * profile.most_vertices, reach * profile.most_edges
        if self.sizes:
            return [size for size in self.sizes if self.allows(series, size)]
        if series == PLAIN:
            return [4 << k for k in range(most_vertices.bit_length() - 2)]
        if series.density == IMPLICIT:
            return [1 << k for k in range(len(self.arguments))]
        pairs = ladder(series, replace(profile, most_vertices=most_vertices, most_edges=most_edges))
        return [e if series.density == FIXED_V else v for v, e in pairs]

    def can_vary(self, series: Series) -> bool:
        """Whether sizes off the ladder may be used."""
        return not self.sizes and series.density not in (IMPLICIT, FIXED_V)

    def allows(self, series: Series, size: int) -> bool:
        if series == PLAIN:
            return size > 0
        e = DENSITIES[series.density](size)
        is_large_enough = bool(self.sizes) or size >= FEWEST_VERTICES
        return is_large_enough and e <= min(size * (size - 1) // 2, MOST_EDGES)

    def instance(self, series: Series, size: int, kind: Callable[..., Any]) -> Instance:
        if series == PLAIN:
            return Instance(size, [])
        if series.density == IMPLICIT:
            return ImplicitInstance(kind, self.arguments[size.bit_length() - 1])
        if series.density == FIXED_V:
            v, e = self.profile.scan_vertices, size
        else:
            v, e = size, DENSITIES[series.density](size)
        return Instance(v, SHAPES[series.shape](v, e))

    def samples(self) -> list[tuple[Series, int]]:
        """A small input to rehearse on, then a tiny one in case that is too dear."""
        every = self.series()
        usual = (series for series in reversed(every) if series.density == "4v")
        series = next(usual, every[-1]) if every[-1].shape != "parallel" else Series("random", "4v")
        if not self.can_vary(series):
            return [(series, (self.ladder(series) or [16])[0])]
        tiny = Series("ring", "v/2") if not (self.shapes or self.densities) else every[0]
        size = next(size for size in range(4, 99) if self.allows(every[0], size))
        return [(series, 8), (series, 4)] if series == PLAIN else [(series, 12), (tiny, size)]


def _checked_sizes(sizes: list[int]) -> tuple[int, ...]:
    if not sizes or not all(hasattr(size, "__index__") and size > 0 for size in sizes):
        raise InputError(f"sizes must be whole numbers above 0, not {sizes!r}")
    return tuple(sorted({*map(int, sizes)}))


def _checked_names(kind: str, names: Sequence[str] | None, choices: list[str]) -> tuple[str, ...]:
    names = [names] if isinstance(names, str) else names or []
    for name in names:
        if name not in choices:
            raise unknown_name(kind, name, choices)
    return tuple(dict.fromkeys(names))
