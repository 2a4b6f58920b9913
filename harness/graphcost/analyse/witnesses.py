"""The graph that breaks a claim, small enough to read."""

from typing import NamedTuple

from graphcost.workloads.graphs import DENSITIES, IMPLICIT, PLAIN, RECIPE, Series
from graphcost.workloads.inputs import graph_of
from graphcost.workloads.kinds import Kinds
from graphcost.workloads.recipes import place

MOST_EDGES = 16


class Witness(NamedTuple):
    shape: str
    density: str | None  # None for a recipe, which decides its own
    words: str
    v: int
    edges: list[tuple[int, ...]]


def witness_of(series: Series, kinds: Kinds) -> Witness | None:
    if series == PLAIN or series.density == IMPLICIT:
        return None
    density = None if series.density == RECIPE else series.density
    sizes = (
        v for v in (10, 9, 8, 7, 6) if not density or DENSITIES[density](v) <= v * (v - 1) // 2
    )
    graphs = [graph_of(series, v, kinds) for v in sizes]
    graph = next((each for each in graphs if each.e <= MOST_EDGES), graphs[-1])
    return Witness(series.shape, density, place(*series), graph.v, graph.weighted())
