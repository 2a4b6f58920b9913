"""The graphs of a sweep: which sizes, at which densities, and which arguments are hard on them."""

import heapq
import itertools
import math
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from graphcost.workloads.kinds import CONNECTED, Kinds, allows_isolated, is_forest
from graphcost.workloads.shapes import SHAPES, SIMPLE_SHAPES, Edge

# Any fixed fraction of the pairs is Θ(v²) edges, where max(v, e) and v² look alike.
DENSITIES: dict[str, Callable[[int], int]] = {
    "0": lambda v: 0,
    "sqrt(v)": lambda v: round(math.sqrt(v)),
    "v/2": lambda v: v // 2,
    "4v": lambda v: 4 * v,
    "v^1.5": lambda v: round(v**1.5),
    "v^2/8": lambda v: v * v // 8,
    "complete": lambda v: v * (v - 1) // 2,
    "v-1": lambda v: v - 1,  # for trees
}
# The limit on edges ends these series early, so their sizes grow in half steps.
DENSE = ("v^1.5", "v^2/8", "complete")
FIXED_V = "fixed v"  # a series that holds v and varies e
IMPLICIT = "implicit"  # the shape and the density of a graph that decides its own edges
RECIPE = "recipe"  # the density of a graph whose recipe decides its edges
FAMILIES = {"simple": tuple(SIMPLE_SHAPES), "multi": tuple(SHAPES), IMPLICIT: (IMPLICIT,)}
SAMPLES = 12  # random edges, and as many random pairs, probed beside the hard ones


@dataclass(frozen=True)
class Profile:
    name: str
    most_vertices: int
    most_edges: int
    effort: float  # the budget of one operation on one graph, in interpreted steps
    most_effort: float  # what it may take instead, while it has too few sizes for a verdict
    scan_vertices: int = 0  # where e is varied at fixed v
    search_effort: float = 0  # for choosing among recipes
    total_effort: float = (
        math.inf
    )  # for one operation, past which it gets only the essential series
    spares_settled: bool = False  # whether a series may stop once it has settled

    def for_many(self) -> "Profile":
        """For a file of functions that may each be as dear as a whole algorithm."""
        effort, most = self.effort / 2.5, self.most_effort / 2
        return replace(self, effort=effort, most_effort=most, total_effort=most)


PROFILES = {
    "quick": Profile("quick", 4096, 4700, 36_000, 2_300_000, 64, 1_200_000, spares_settled=True),
    "full": Profile("full", 16384, 70_000, 500_000, 32_000_000, 256, 6_000_000),
}


class Series(NamedTuple):
    shape: str
    density: str


PLAIN = Series("", "")  # the one series of a function of n, whose n is kept as v


# Native code needs large graphs before its growth shows above the cost of calling it,
# so what is judged by time gets fewer series and longer ladders. Any longer, and main memory
# slows a linear search of the graph as much as a wrong power would.
TIMED_PROFILE = Profile("timed", 65536, 70_000, 0, 0)
TREES = Series("hubs", "v-1"), Series("ring", "v-1")
TIMED_SERIES = (
    *(Series("hubs", "0"), Series("hubs", "v/2"), Series("ring", "v/2")),
    *TREES,
    *(Series("clique", "4v"), Series("random", "4v"), Series("random", "complete")),
)


def densities_for(kinds: Kinds) -> list[str]:
    sparse, dense = [*["0", "sqrt(v)"] * allows_isolated(kinds), "v/2"], ["4v", *DENSE]
    trees = ["v-1"] * (CONNECTED in kinds or is_forest(kinds))
    return sparse * (CONNECTED not in kinds) + trees + dense * (not is_forest(kinds))


def all_series(family: str, with_fixed_v: bool = False, kinds: Kinds = ()) -> list[Series]:
    if family == IMPLICIT:
        return [Series(IMPLICIT, IMPLICIT)]
    densities = densities_for(kinds) + [FIXED_V] * (with_fixed_v and not kinds)
    return [
        Series(shape, density)
        for density in densities
        for shape in FAMILIES["simple" if kinds else family]
        if not (shape == "clique" and (is_forest(kinds) or density == "v-1"))  # which holds cycles
        # Without edges all shapes are one graph; when complete they differ only in order.
        and not (density == "0" and shape != "hubs")
        and not (density == "complete" and shape in ("clique", "ring"))
        # The scan at fixed v is for figures alone, which show just the dearest shape.
        and not (density == FIXED_V and shape in ("ring", "random"))
    ]


def ladder(series: Series, profile: Profile) -> list[tuple[int, int]]:
    """The (v, e) of a series, smallest first."""
    density = series.density
    # A clique and a ring grow ever more like the other shapes as they fill, so they stop sooner.
    most_edges = profile.most_edges // (2 if series.shape in ("clique", "ring") else 1)
    if density == FIXED_V:
        v = profile.scan_vertices
        most = DENSITIES["complete"](v)
        return [(v, e) for e in (*(2**k for k in range(most.bit_length())), most)]
    steps = (8, 12) if density in DENSE else (8,)
    sizes = [(v, DENSITIES[density](v)) for k in range(20) for v in (step << k for step in steps)]
    return [
        (v, e)
        for v, e in sizes
        if v <= profile.most_vertices and e <= min(most_edges, v * (v - 1) // 2)
    ]


class Instance:
    """One graph, with the arguments to probe it with."""

    def __init__(
        self, v: int, edges: list[Edge], weights: list[int] | None = None, is_directed: bool = False
    ) -> None:
        self.v, self.e, self.edges, self.weights = v, len(edges), edges, weights
        self.is_directed = is_directed
        self.arguments: tuple[Any, ...] = (v,)

    @classmethod
    def of_shape(cls, shape: str, v: int, e: int) -> "Instance":
        return cls(v, SHAPES[shape](v, e)).for_insertion()

    def for_insertion(self) -> "Instance":
        """Alternate edges are reversed, since code may treat the two ends differently.

        The first edge goes in last, which is the worst case for a sorted array, while the rest
        keep their order, which is the worst case for an unbalanced tree.
        """
        edges = [*self.edges]
        edges[1::2] = [(b, a) for a, b in edges[1::2]]
        return Instance(self.v, edges[1:] + edges[:1]) if edges else self

    def weighted(self, extra: tuple[Any, ...] = ()) -> list[tuple[Any, ...]]:
        """Each edge with its weight, or else with `extra`."""
        if self.weights is None:
            return [edge + extra for edge in self.edges] if extra else [*self.edges]
        return [(a, b, weight) for (a, b), weight in zip(self.edges, self.weights, strict=True)]

    @cached_property
    def _busiest(self) -> list[tuple[int, int]]:
        degrees = Counter(itertools.chain.from_iterable(self.edges)).items()
        return heapq.nlargest(2, degrees, key=lambda item: (item[1], -item[0])) or [(0, 0)]

    @property
    def degree(self) -> int:
        return self._busiest[0][1]

    @cached_property
    def vertices(self) -> list[int]:
        """The two largest degrees, then the first and last vertex."""
        return list(dict.fromkeys([*(a for a, _ in self._busiest), 0, self.v - 1]))

    @cached_property
    def present(self) -> list[Edge]:
        """Edges of the graph, those of the largest degree first."""
        hub = self.vertices[0]
        own = [edge for edge in self.edges if hub in edge]
        hard = [*own[:2], *own[-2:], *own[len(own) // 2 :][:1], *self.edges[:1], *self.edges[-1:]]
        sample = random.Random(self.e).sample(self.edges, min(SAMPLES, self.e))
        return list(dict.fromkeys(hard + sample))

    @cached_property
    def pairs(self) -> list[Edge]:
        """Present and absent edges, the hard ones from either end."""
        hub, last = self.vertices[0], self.v - 1
        joined = {a + b - hub for a, b in self.edges if hub in (a, b)} | {hub}
        strangers = (b for b in range(last, -1, -1) if b not in joined)
        hard = [(hub, next(strangers, last)), (hub, self._busiest[-1][0]), (0, last), (0, 1)]
        widest = min(max(self.edges, key=max, default=(0, 0)))  # its row reaches furthest
        hard += [(last - 1, last), (widest, int(widest == 0)), *self.present[:7]]
        choose = random.Random(self.v).randrange
        sample = [(choose(self.v), choose(self.v)) for _ in range(SAMPLES)]
        pairs = [*hard, *((b, a) for a, b in hard), *self.present, *sample]
        return [(a, b) for a, b in dict.fromkeys(pairs) if a != b]


class ImplicitInstance(Instance):
    """A graph that is made from `arguments` and reports its own size. No edge is added to it."""

    def __init__(self, make: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        graph = make(*arguments)
        super().__init__(graph.size(), [])
        self.e, self.arguments = graph.edge_count(), arguments
        cursor, last = graph.get_neighbors(0), self.v - 1
        neighbors = [cursor.next() for _ in iter(cursor.has_more, False)]
        self._busiest = [(0, len(neighbors))]
        self.present = [(0, b) for b in neighbors]
        self.pairs = [*self.present, (0, last), (last - 1, last)]
