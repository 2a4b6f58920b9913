"""What one sweep runs on: which series, at which sizes."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from graphcost.errors import InputError, unknown_name
from graphcost.workloads.graphs import (
    DENSE,
    DENSITIES,
    FIXED_V,
    IMPLICIT,
    PLAIN,
    RECIPE,
    TIMED_PROFILE,
    TIMED_SERIES,
    TREES,
    ImplicitInstance,
    Instance,
    Profile,
    Series,
    all_series,
    densities_for,
    ladder,
)
from graphcost.workloads.kinds import DIRECTED, Kinds
from graphcost.workloads.recipes import Recipe, shape_of_kind
from graphcost.workloads.shapes import SHAPES, SIMPLE_SHAPES

NUMBERS = "numbers"  # the family of a function of n
MOST_EDGES = 1_000_000  # where the caller chooses the numbers of vertices
FEWEST_VERTICES = 4
LESSER_SHARE = 0.25  # two doublings fewer, which a follow-up gives back


class Capacity(NamedTuple):
    """The most that a subject can hold."""

    vertices: float = math.inf
    edges: float = math.inf


@dataclass(frozen=True)
class Inputs:
    """A size is n or v; in the scan at fixed v it is e, and for an implicit graph 1, 2, 4, …"""

    family: str
    profile: Profile
    arguments: tuple[tuple[Any, ...], ...] = ()  # of each implicit graph
    kinds: Kinds = ()
    # The caller's own choices, if any:
    sizes: tuple[int, ...] = ()
    shapes: tuple[str, ...] = ()
    densities: tuple[str, ...] = ()
    capacity: Capacity = Capacity()  # noqa: RUF009  (it cannot be changed)
    with_trees: bool = False  # beside the usual densities, for code that turns all else away

    def chosen(
        self,
        sizes: Sequence[int] | None,
        shapes: Sequence[str] | None,
        densities: Sequence[str] | None,
    ) -> "Inputs":
        shapes, densities = ([x] if isinstance(x, str) else x or () for x in (shapes, densities))
        allowed = densities_for(self.kinds) if self.kinds else [*DENSITIES]
        for density in densities:
            if density not in allowed:
                raise unknown_name(
                    f"density{' for such graphs' * bool(self.kinds)}", density, allowed
                )
        names = (
            shape if shape in [*SIMPLE_SHAPES] else Recipe.named(shape).name for shape in shapes
        )
        return replace(
            self,
            sizes=() if sizes is None else _checked_sizes([*sizes]),
            shapes=tuple(dict.fromkeys(names)),
            densities=tuple(dict.fromkeys(densities)),
        )

    @property
    def is_open(self) -> bool:
        """Whether the claim is about every graph of its kind, so that any may be tried."""
        return self.family not in (NUMBERS, IMPLICIT) and not (self.shapes or self.densities)

    def series(self, is_timed: bool = False, with_fixed_v: bool = False) -> list[Series]:
        if self.family == NUMBERS:
            return [PLAIN]
        every = all_series(self.family, with_fixed_v, self.kinds)
        every += [each for each in TREES if self.with_trees and each not in every]
        if is_timed and self.family != IMPLICIT:
            every = [series for series in TIMED_SERIES if series in every]
        if self.is_open or self.family == IMPLICIT:
            return every
        shapes = [s for s in self.shapes or SIMPLE_SHAPES if s in SIMPLE_SHAPES]
        return [
            Series(shape, density)
            for density in self.densities or dict.fromkeys(series.density for series in every)
            for shape in shapes[: 1 if density == "0" else None]
        ] + [Series(shape, RECIPE) for shape in self.shapes if shape not in SIMPLE_SHAPES]

    def is_essential(self, series: Series) -> bool:
        """Whether it is counted however dear the code is."""
        return not self.is_open or series in (*TIMED_SERIES, Series("hubs", "4v"))

    def share(self, series: Series) -> float:
        """Of the profile's limits. A series in which something stirs is followed further."""
        is_lesser = self.is_open and series.density not in (FIXED_V, RECIPE, "complete")
        return LESSER_SHARE if is_lesser and not self.is_essential(series) else 1

    def ladder(self, series: Series, is_timed: bool = False, reach: int = 1) -> list[int]:
        """The sizes of a series, smallest first. `reach` multiplies the limits on them."""
        profile = TIMED_PROFILE if is_timed and series != PLAIN else self.profile
        # Hubs and sparse graphs keep their sizes, to outgrow a first capacity or a word's width.
        is_shortened = series.shape != "hubs" and series.density in ("4v", *DENSE)
        share = reach * (self.share(series) if is_shortened else 1)
        most_vertices = int(min(share * profile.most_vertices, self.capacity.vertices))
        most_edges = int(min(share * profile.most_edges, self.capacity.edges))
        if self.sizes:
            return [size for size in self.sizes if self.allows(series, size)]
        if series == PLAIN:
            return [4 << k for k in range(most_vertices.bit_length() - 2)]
        if series.density == IMPLICIT:
            return [1 << k for k in range(len(self.arguments))]
        if series.density == RECIPE:  # none of these sizes takes part in choosing a recipe
            steps = (10, 14) if self.is_dense(series.shape) else (12,)
            sizes = (step << k for k in range(20) for step in steps)
            return [v for v in sizes if v <= most_vertices and self._edges(series, v) <= most_edges]
        pairs = ladder(series, replace(profile, most_vertices=most_vertices, most_edges=most_edges))
        return [e if series.density == FIXED_V else v for v, e in pairs]

    def is_dense(self, recipe: str) -> bool:
        return _edge_growth(recipe, self.kinds)[1] > 1.25

    def _edges(self, series: Series, v: int) -> float:
        if series.density != RECIPE:
            return DENSITIES[series.density](v)
        e, power = _edge_growth(series.shape, self.kinds)
        return float(e * (v / 36) ** power)

    def can_vary(self, series: Series) -> bool:
        """Whether sizes off the ladder may be used."""
        return not self.sizes and series.density not in (IMPLICIT, FIXED_V)

    def allows(self, series: Series, size: int) -> bool:
        if series == PLAIN:
            return size > 0
        if size > self.capacity.vertices or self._edges(series, size) > self.capacity.edges:
            return False
        most = MOST_EDGES if series.density == RECIPE else min(size * (size - 1) // 2, MOST_EDGES)
        return (bool(self.sizes) or size >= FEWEST_VERTICES) and self._edges(series, size) <= most

    def instance(self, series: Series, size: int, kind: Callable[..., Any]) -> Instance:
        if series == PLAIN:
            return Instance(size, [])
        if series.density == IMPLICIT:
            return ImplicitInstance(kind, self.arguments[size.bit_length() - 1])
        if series.density == FIXED_V:
            return Instance(v := self.profile.scan_vertices, SHAPES[series.shape](v, size))
        return graph_of(series, size, self.kinds)

    def samples(self) -> list[tuple[Series, int]]:
        """A small input to rehearse on, then a tiny one in case that is too dear."""
        every = self.series()
        usual = (each for each in every if each in (("random", "4v"), ("random", "v-1")))
        series = next(usual, every[-1])
        if not self.can_vary(series):
            return [(series, (self.ladder(series) or [16])[0])]
        sparse = (each for each in every if each in (("ring", "v/2"), ("ring", "v-1")))
        tiny = next(sparse, every[0])
        size = next(size for size in range(4, 99) if self.allows(tiny, size))
        return [(series, 8 if series == PLAIN else 12), (tiny, size)]


def graph_of(series: Series, v: int, kinds: Kinds) -> Instance:
    if series.density == RECIPE:
        return Instance(v, *Recipe.named(series.shape).make(v, kinds), DIRECTED in kinds)
    e = DENSITIES[series.density](v)
    if kinds:
        return Instance(v, *shape_of_kind(series.shape, v, e, kinds), DIRECTED in kinds)
    return Instance(v, SHAPES[series.shape](v, e))


@functools.lru_cache(4096)
def _edge_growth(recipe: str, kinds: Kinds) -> tuple[int, float]:
    """Its edges at v = 36, and the power of v that they follow."""
    plain = Recipe.named(recipe)._replace(labels="", order="", weights="")
    if plain.name != recipe:
        return _edge_growth(plain.name, kinds)
    low, high = (max(len(plain.make(v, kinds).edges), 1) for v in (16, 36))
    return high, max(round(2 * math.log(high / low, 36 / 16) - 0.2) / 2, 1)


def _checked_sizes(sizes: list[int]) -> tuple[int, ...]:
    if not sizes or not all(hasattr(size, "__index__") and size > 0 for size in sizes):
        raise InputError(f"sizes must be whole numbers above 0, not {sizes!r}")
    return tuple(sorted({*map(int, sizes)}))
