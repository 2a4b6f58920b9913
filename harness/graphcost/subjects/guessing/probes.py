"""The tiny graphs on which a guess is tried, and the hard arguments of a user's own functions."""

import functools
import re
from collections.abc import Callable

from graphcost.subjects.guessing import names
from graphcost.workloads.graphs import RECIPE, Instance, Series
from graphcost.workloads.inputs import graph_of
from graphcost.workloads.kinds import (
    ACYCLIC,
    CONNECTED,
    DIRECTED,
    ISOLATE_FREE,
    WEIGHTED,
    Kinds,
    allows_isolated,
    parse_kinds,
)
from graphcost.workloads.structures import cycle, path

Probe = tuple[int, int]  # the vertices a and b
V, LEAST_V = 7, 4
TINY = (
    *("path:rising", "star:scattered", "cycle", "sparse:shuffled:scattered", "matching"),
    *("complete:squares", "grid:cut-off:falling", "binary-tree:reversed", "ladder:against"),
    "path:both-ways",
)
STRAYS = [Series("hubs", "v/2"), Series("random", "v/2")]  # bare vertices last, and anywhere
# No symmetry, a vertex without edges, and last an edge between vertices that already have some.
SAMPLE = Instance(6, [(0, 1), (5, 2), (1, 3), (3, 5), (2, 1), (0, 3)], is_directed=True)


@functools.cache
def tiny_graphs(kinds: Kinds, v: int = V, has_weights: bool = True) -> list[Instance]:
    every = [Series(name, RECIPE) for name in TINY] + STRAYS * allows_isolated(kinds)
    graphs = [graph_of(series, v, parse_kinds([*kinds, WEIGHTED])) for series in every]
    if allows_isolated(kinds):  # code may start from the vertex 0 or 1, whatever it is given
        graphs.append(Instance(v, path(v)[2:], [1] * (v - 3), DIRECTED in kinds))
    if not {DIRECTED, ACYCLIC} & {*kinds}:  # code may take a listed edge for an arc all the same
        graphs[TINY.index("cycle")] = Instance(v, cycle(v), [1] * v)
    for at in graphs:  # so that no weight is a vertex
        at.weights = [V + weight if has_weights else 1 for weight in at.weights or ()]
    return graphs


def kinds_to_try(name: str, kinds: Kinds) -> list[Kinds]:
    """The widest first, for code may fail on cycles, or where the graph falls apart."""
    needs_dag = DIRECTED in kinds and re.search(r"topo|top_?sort|dag(?![a-z])|kahn", name, re.I)
    added = ((), (CONNECTED,), (ACYCLIC,), (ACYCLIC, CONNECTED))[2 if needs_dag else 0 :]
    return [*dict.fromkeys(parse_kinds([*kinds, *each]) for each in added)]


def in_parts(kinds: Kinds, asked: Kinds) -> Kinds | None:
    """What else to try, where code was narrowed to connected graphs and may not need all that."""
    if CONNECTED in kinds and CONNECTED not in asked:
        return parse_kinds([ISOLATE_FREE if kind == CONNECTED else kind for kind in kinds])
    return None


def narrowings(kinds: Kinds) -> float:
    """How much of all graphs these kinds leave out."""
    return len({ACYCLIC, CONNECTED} & {*kinds}) + (ISOLATE_FREE in kinds) / 2


def direction_of(answers: object) -> bool | None:
    """From the sorted arcs that the sample's graph gave back. None if they are wrong."""
    both = sorted([*SAMPLE.edges, *((b, a) for a, b in SAMPLE.edges)])
    return True if answers == sorted(SAMPLE.edges) else False if answers == both else None


def _ends(at: Instance) -> tuple[int, int, int]:
    """The first and the last vertex that have an edge, and the busiest."""
    first, last = min(map(min, at.edges), default=0), max(map(max, at.edges), default=at.v - 1)
    return first, last, at.vertices[0]


def _present(at: Instance) -> list[tuple[int, int]]:
    hub = at.vertices[0]
    own = [edge for edge in at.edges if hub in edge]
    hard = [*own[-1:], *own[:1]]
    if not at.is_directed:  # code may search from either end alone
        hard = [(hub, a + b - hub) for a, b in hard] + [(a + b - hub, hub) for a, b in hard[:1]]
    return [*hard, *at.edges[-1:]]


def _absent(at: Instance) -> list[tuple[int, int]]:
    edges = {*at.edges}
    return [(a, b) for a, b in at.pairs if (a, b) not in edges and (b, a) not in edges][:3]


def _far_apart(at: Instance) -> list[tuple[int, int]]:
    first, last, hub = _ends(at)
    return [(a, b) for a, b in ((first, last), (hub, last), (last, first)) if a != b]


# The hard arguments of a call, as vertices a and b.
PROBES: dict[str, Callable[[Instance], list[tuple[int, int]]]] = {
    "": lambda at: [(0, 0)],
    "vertices": lambda at: [(a, a) for a in _ends(at)],
    "pairs": _far_apart,
    "present": _present,
    "absent": _absent,
    "any": lambda at: [*_absent(at)[:1], *_present(at)],
}


def likely_probes(name: str, vertices: int) -> list[str]:
    """For a function of this name that takes so many vertices, best first."""
    if vertices < 2:
        return ["vertices" * vertices]
    if names.adds(name) or names.as_edge_adder(name) is not None:
        return ["absent", "any"]
    if names.removes(name):
        return ["present"]
    return ["any", "present"] if names.is_about_an_edge(name) else ["pairs", "present"]


def probes_for(kind: str, at: Instance) -> list[Probe]:
    return [*dict.fromkeys(PROBES[kind](at))]
