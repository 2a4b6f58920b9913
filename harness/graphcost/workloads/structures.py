"""Families of graphs that are known to be hard, at any size, and ways to compose them.

Each gives its edges in their natural order and direction, leading away from vertex 0 and towards
the last vertex, which are where most algorithms start and end.
"""

import bisect
import itertools
import math
import random
from collections.abc import Callable, Iterable

from graphcost.workloads.shapes import Edge, uniform

Structure = Callable[[int], list[Edge]]


def _along(vertices: Iterable[int]) -> list[Edge]:
    return [*itertools.pairwise(vertices)]


def _shifted(edges: list[Edge], by: int) -> list[Edge]:
    return [(a + by, b + by) for a, b in edges]


def path(v: int) -> list[Edge]:
    return _along(range(v))


def cycle(v: int) -> list[Edge]:
    return [*path(v), (v - 1, 0)]


def complete(v: int) -> list[Edge]:
    return [*itertools.combinations(range(v), 2)]


def binomial_tree(v: int) -> list[Edge]:
    """Trees of equal size are joined, round after round: the worst case of union by size."""
    gaps = (1 << k for k in range(v.bit_length()))
    return [(a, a + gap) for gap in gaps for a in range(0, v - gap, 2 * gap)]


def chase(v: int) -> list[Edge]:
    """A binomial tree, whose deepest vertex is then joined to each new one in turn.

    Where union puts the first root under the second, path compression never makes it shallower.
    """
    edges: list[Edge] = []
    parent, heights = dict[int, int](), [0] * v
    children = [set[int]() for _ in range(v)]

    def hang(child: int, under: int) -> None:
        children[parent.get(child, under)].discard(child)
        children[under].add(child)
        parent[child] = under

    def measure(a: int) -> None:
        heights[a] = max((heights[b] + 1 for b in children[a]), default=0)

    size = 1 << (v // 3).bit_length() - 1
    for a, b in binomial_tree(size):
        edges.append(edge := (b - 1, 2 * b - a - 1))  # each part's root is its last
        hang(*edge)
        measure(edge[1])
    for new in range(size, v):
        way = [new - 1]
        while children[way[-1]]:
            way.append(max(children[way[-1]], key=lambda a: (heights[a], a)))
        edges.append((way[-1], new))
        for a in way[1:]:
            hang(a, new - 1)
        hang(new - 1, new)
        for a in (*way[::-1], new):
            measure(a)
    return edges


def grid(v: int, width: int) -> list[Edge]:
    pairs = ((a, b) for a in range(v) for b in (a + 1, a + width))
    return [(a, b) for a, b in pairs if b < v and (b - a == width or b % width)]


def layers(v: int, width: int) -> list[Edge]:
    """Vertex 0, then layers, each joined in full to the next."""
    rows = [range(1), *(range(a, min(a + width, v)) for a in range(1, v, width))]
    return [edge for pair in itertools.pairwise(rows) for edge in itertools.product(*pair)]


def beads(v: int, bead: list[Edge]) -> list[Edge]:
    """Copies of a small graph, each starting at the vertex where the last one ends."""
    length = max(map(max, bead))
    return [edge for a in range(0, v, length) for edge in _shifted(bead, a) if max(edge) < v]


def network(v: int) -> list[Edge]:
    left, right = range(1, v // 2), range(v // 2, v - 1)
    rows = itertools.pairwise(([0], left, right, [v - 1]))
    return [edge for pair in rows for edge in itertools.product(*pair)]


def eulerian(v: int) -> list[Edge]:
    """Each vertex of a circle leads to the half ahead, so as many arcs enter it as leave.

    Only opposite vertices are not joined, which also gives it 2^(v/2) maximal cliques.
    """
    even = v - v % 2
    edges = [(a, (a + gap) % even) for gap in range(1, even // 2) for a in range(even)]
    return edges if v == even else [(0, even), (even, 1), *edges[1:]]


def random_tree(v: int) -> list[Edge]:
    choose = random.Random(v).randrange
    return [(choose(b), b) for b in range(1, v)]


def _at_random(v: int, e: int) -> list[Edge]:
    return sorted(uniform(v, min(e, v * (v - 1) // 2)))


STRUCTURES: dict[str, tuple[str, Structure]] = {
    "path": ("a path", path),
    "star": ("a star", lambda v: [(0, b) for b in range(1, v)]),
    "cycle": ("a cycle", cycle),
    "binomial-tree": ("a binomial tree", binomial_tree),
    "chase": ("a binomial tree whose deepest vertex is joined to each new one", chase),
    "complete": ("a complete graph", complete),
    "binary-tree": ("a binary tree", lambda v: [((b - 1) // 2, b) for b in range(1, v)]),
    "diamonds": ("a chain of diamonds", lambda v: beads(v, [(0, 1), (0, 2), (1, 3), (2, 3)])),
    "triangles": ("a chain of triangles", lambda v: beads(v, [(0, 1), (1, 2), (2, 0)])),
    "shortcuts": (
        "a path with a shortcut past each vertex",
        lambda v: sorted(path(v) + [(a, a + 2) for a in range(v - 2)]),
    ),
    "ladder": ("a ladder", lambda v: grid(v, 2)),
    "grid": ("a square grid", lambda v: grid(v, max(math.isqrt(v), 2))),
    "comb": ("a comb", lambda v: beads(v, [(0, 1), (0, 2)])),
    "broom": (
        "a path that ends in a star",
        lambda v: path(v // 2) + [(v // 2 - 1, b) for b in range(v // 2, v)],
    ),
    "funnel": (
        "a funnel, many to one to many",
        lambda v: [(min(a, v // 2), max(a, v // 2)) for a in range(v) if a != v // 2],
    ),
    "matching": ("a matching", lambda v: [(a, a + 1) for a in range(0, v - 1, 2)]),
    "mirror": (
        "a matching whose edges' ends all have one sum",
        lambda v: [(a, v - 1 - a) for a in range(v // 2)],
    ),
    "bipartite": (
        "a complete bipartite graph",
        lambda v: [*itertools.product(range(v // 2), range(v // 2, v))],
    ),
    "lopsided": (
        "a complete bipartite graph, with one side twice the other",
        lambda v: [*itertools.product(range(2 * v // 3), range(2 * v // 3, v))],
    ),
    "fan": (
        "a complete bipartite graph, with √v vertices on one side",
        lambda v: [*itertools.product(range(math.isqrt(v)), range(math.isqrt(v), v))],
    ),
    "staircase": (
        "a bipartite staircase",
        lambda v: [(a, v // 2 + b) for a in range(v // 2) for b in range(a + 1)],
    ),
    "layers": ("√v layers, each joined in full to the next", lambda v: layers(v, math.isqrt(v))),
    "network": ("a complete bipartite graph between a source and a sink", network),
    "lollipop": (
        "a clique with a long tail",
        lambda v: complete(v // 2) + _along(range(v // 2 - 1, v)),
    ),
    "eulerian": ("a dense graph with an Euler circuit", eulerian),
    "random-tree": ("a random tree", random_tree),
    "sparse": ("a sparse random graph", lambda v: _at_random(v, 2 * v)),
    "dense": ("a dense random graph", lambda v: _at_random(v, v * v // 4)),
}


def _copies(make: Structure, v: int, size: int, is_chained: bool) -> list[Edge]:
    edges = []
    for start in range(0, v, size):
        edges += [(start - 1, start)] * (is_chained and start > 0)
        edges += _shifted(make(min(size, v - start)), start) if v - start > 1 else []
    return edges


def _dead_end(make: Structure, v: int) -> list[Edge]:
    return [(0, 1), *_shifted(make(v - 3), 1), (0, v - 2), (v - 2, v - 1)]


def _thinned(make: Structure, v: int) -> list[Edge]:
    sizes = range(1, v + 1)
    size = sizes[bisect.bisect_left(sizes, v, key=lambda size: len(make(size))) - 1]
    edges = make(size)
    return edges + _along(range(size, v))[: v - 1 - len(edges)]


ADDITIONS: dict[str, tuple[str, Callable[[Structure, int], list[Edge]]]] = {
    "hub": (
        "with a first vertex joined to all",
        lambda make, v: [(0, b) for b in range(1, v)] + _shifted(make(v - 1), 1),
    ),
    "sink": (
        "with all joined to a last vertex",
        lambda make, v: make(v - 1) + [(a, v - 1) for a in range(v - 1)],
    ),
    "dead-end": ("as a dead end beside the one way to the last vertex", _dead_end),
    "cut-off": (
        "with the last vertex out of reach",
        lambda make, v: [*make(v - 2), (v - 2, v - 1)],
    ),
    "closed": (
        "with an edge from its end back to its start",
        lambda make, v: [*make(v), (v - 1, 0)],
    ),
    "blocked": (
        "behind a short cycle",
        lambda make, v: [(0, 1), (1, 2), (2, 0), *_shifted(make(v - 2), 2)],
    ),
    "approach": (
        "at the end of a long path",
        lambda make, v: path(v // 2 + 1) + _shifted(make(v - v // 2), v // 2),
    ),
    "thinned": ("beside other vertices, so that e = v - 1", _thinned),
    "tail": ("with a long tail", lambda make, v: make(v // 2) + _along(range(v // 2 - 1, v))),
    "twice": (
        "in two copies, joined by a bridge",
        lambda make, v: _copies(make, v, (v + 1) // 2, True),
    ),
    "copies": (
        "in √v copies side by side",
        lambda make, v: _copies(make, v, max(math.isqrt(v), 2), False),
    ),
    "chain": (
        "in a chain of √v copies",
        lambda make, v: _copies(make, v, max(math.isqrt(v), 2), True),
    ),
}
